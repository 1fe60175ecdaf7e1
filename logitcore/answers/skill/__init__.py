"""Skill: the comparison of sets of inputs over lead time."""

from logitcore.answers.skill.answers import deltas_of, skill_answer, view
from logitcore.answers.skill.sentences import SCORE_MEANINGS, SCORE_NAMES

__all__ = [
    "SCORE_MEANINGS",
    "SCORE_NAMES",
    "deltas_of",
    "skill_answer",
    "view",
]

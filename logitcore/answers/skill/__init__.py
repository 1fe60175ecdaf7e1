"""Skill: the paper's comparison of sets of inputs over lead time."""

from logitcore.answers.skill.answers import deltas_of, penalty_answer, skill_answer, view
from logitcore.answers.skill.sentences import SCORE_HELP, SCORE_MEANINGS, SCORE_NAMES, skill_meaning

__all__ = [
    "SCORE_HELP",
    "SCORE_MEANINGS",
    "SCORE_NAMES",
    "deltas_of",
    "penalty_answer",
    "skill_answer",
    "skill_meaning",
    "view",
]

"""The limits of the checks, each with its reason. A "z" is a number of standard errors."""

# What the checks look at
CHECKED_STATIONS = 30  # These three keep a large file quick, and more would tell little more.
CHECKED_ROWS = 1500
CHECKED_COLUMNS = 24
FEWEST_CHECKED = 30  # Rows. In fewer, chance makes every pattern.
FEWEST_UNUSUAL = 10  # Values other than the commonest, for a match of two columns not to be chance.
LARGEST = 1e60  # Sums of squares of larger values overflow when multiplied.
NEARLY_ALL = 0.9  # Allows for a few gaps, repeats and slips.
RELATED_Z = 2.0  # The usual 5 % test, for an input to count as related to the outcome.

# The lost days
FEWEST_LOST = 6  # Of lost days and of kept ones. Fewer may all fall in one storm.
LONGEST_GAP = 30  # Days. A longer gap is an outage, whatever the weather was.
BLOCK = 30  # Days are compared within so many, in which the season changes little.
PERSISTENCE = 10  # Days, after which the weather has forgotten itself.
LOST_Z = 3.5  # Chance exceeds it in 1 record of 2,000.
LOST_Z_OF_ONE = 4.2  # For one station among dozens.
LOST_DIFFERENCE = 0.35  # Standard deviations. Less hardly moves the base rate.

# The outcome
SKILFUL_LEAD = 96  # Hours. Beyond it, a true forecast may have no skill.
SKILFUL_FIT = 0.4  # The rank correlation that forecasts reach within that lead.
NO_FIT = 0.1  # A shared season gives as much, and a long record makes it significant.
ROWS_PER_UNUSUAL = 4  # Dry days all tie, so a record is worth at most so many rows per wet day.
SKIPPED_DAYS = 0.2  # The share of rows after a gap. A record of wet days alone has 0.3 to 0.6.

# The day. Fits are rank correlations.
FEWEST_DAYS = 25  # Fewer cannot show a slip.
FAIR_FIT = 0.3  # Less at the best shift is no sign of the right day.
GOOD_FIT = 0.55  # Chance seldom gives it, so it needs less proof.
BEST_FIT = 0.99  # Fisher's transformation is infinite at 1.
FAR_BETTER = 0.12  # A gauge whose day starts some hours off gains less.
SHIFT_Z, SHIFT_Z_OF_ONE, GOOD_FIT_Z = 3.0, 4.0, 0.8  # All stations; one of many; less if good.

# The size of rain. "Typical" is the amount on the day on which the average drop fell.
APART, APART_AT_ONE, ALIKE = 4.5, 6.0, 2.0  # Ratios. A model's bias can reach 3, in mountains.
TYPICAL_MM, TYPICAL_SPREAD = 12.0, 0.7  # Over the world's climates; the spread is of the logarithm.
TYPICAL_CAP = 0.98  # Wet days are capped at this quantile, so that one storm does not decide.
BIAS_SPREAD = 0.35  # Of the logarithm of observed over forecast rain.
LIGHTEST_MM, LIGHT_SHARE, DRIZZLE_MM = 1.5, 0.2, 0.095  # Gauges report 0.1 mm or more.
HEAVIEST_MM, HEAVIEST_WHOLE_MM = 260.0, 65.0  # Whole numbers suggest tenths, so less will do.
FEWEST_WET, ENOUGH_WET = 6, 20  # Days, to compare with forecasts, and to judge without them.
ABSURD_FACTOR = 50  # The user's own conversion is doubted only if it is out by as much.
# How unusual it is (−2 log odds) to be in each unit, to state a wrong one, and to split tenths.
UNUSUAL_UNITS = {"mm": 0, "0.1mm": 2, "in": 2, "cm": 6, "m": 3}
AGAINST_STATED, TENTHS_WITH_DECIMALS = 8, 4

# Inputs that follow from the observation
LEAK_ROWS, LEAK_PARTNERS, LEAK_TERMS = 600, 6, 60  # Keep the search for a formula quick.
LEAK_RIVALS, LEAK_DECOYS = 2, 4  # So do these.
ROWS_PER_TERM = 3  # With fewer, any columns add up to the observation.
COPY_FIT, SHARP_COPY_FIT = 0.998, 0.99999  # Pressure and temperature are truly forecast so well.
TOO_GOOD_FOR_RAIN = 0.98  # The correlation of square roots. The airports reach 0.85.
WORTH_A_LOOK, NEAR_SCORE = 0.2, 0.7  # Less, with the observation or a score, ends the search.
SCORE_FIT, SCORE_PARTIAL_FIT = 0.85, 0.8  # Rounding, or another mean, keeps a score from 1.
SCORE_MISFIT = 0.4  # As a share of the misfit to a decoy, which an honest input fits as well.
SCORE_LEFT = 0.02  # The variance that a partial correlation needs to be more than rounding.
SUM_LEFT, SHARP_SUM_LEFT = 1e-3, 1e-5  # The variance that rounding leaves of an exact sum.
NEEDED_TERM = 20  # Without a term of the sum, so many times as much is left.

# Other inputs
MOST_NAMED = 6  # For each kind of warning. More would bury the others.
WEEK = 7  # An input with no more values may be the day of the week, which no lead changes.
SERIAL_RISES = 0.75  # The share of steps: shuffled rows have 0.5, and ids restart now and then.
EVEN_SPREAD = 0.4  # The middle half of a count spans 0.5 of its range, and of a bell about 0.3.
SERIAL_DIGITS = 6  # Measurements of so many digits seldom all have the same number of them.
SERIAL_Z = 3.0  # An input more clearly related to the outcome may be what rows are sorted by.
TWIN_FIT, TWIN_APART = 0.6, 1.5  # A forecast's least fit, and how much further the next column is.
SHARED_FIT, SHARED_Z = 0.4, 4.0  # Of two errors, or two changes. Many pairs are tried.
FEWEST_SHARED_GAPS = 3  # One or two outages may hit a forecast too.
COSTLY_GAPS, FEWEST_GAPS = 0.2, 10  # A share and a number of days. Fewer get only a note.

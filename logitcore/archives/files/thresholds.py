"""Every limit by which the reader decides something, with its reason. Rain is in mm."""

# Samples
SAMPLE_ROWS = 1000  # Enough for a column's kind and size, and quick on a file of any length.
MOST_COMPARED = 60  # Keys stand near the left, and sixty members show what all would.
MOST_CHOICES = 12  # More answers to one question would not be read.
FEWEST_CASES = 30  # Below this, a pattern or a correlation may well be chance.
FEWEST_TO_COMPARE = 12  # For the rough size of two columns, fewer will do.
MANY_FILES = 20  # So many files that differ only in a number are one table, cut up...
SMALL_FILE = 60  # ...if that number is a date, or each has too few rows to be judged alone.

# Kinds of column
MOSTLY_NUMBERS = 0.5  # Above this share of numbers, the other cells are typing errors...
MIXED_SHARE = 0.05  # ...unless they are this common, as in ticket numbers or "3+"...
MIXED_CELLS = 5  # ...and this many, and either of as many kinds...
FEW_KINDS = 12  # ...or in a column with no more kinds than this.
HARDLY_NUMBERS = 0.2  # Below this share of numbers, a column is one of words.
MOST_CLASSES = 30  # An outcome of words has no more.
MOST_CATEGORIES = 50  # Each is an input, and more are likely names.
MOST_CATEGORIES_ON_REQUEST = 500  # A quarter of what a fit takes.
ROWS_A_CATEGORY = 4  # With fewer, the words name rows and do not group them.
LONGEST_CATEGORY = 40  # Characters, on average. Longer ones are free text.
FEWEST_COUNTED = 10  # No measurement rises by exactly 1 so many times.
ID_DISTINCT = 0.9  # An id may repeat for a second visit, but seldom.
ID_RISING = 0.75  # Ids are handed out in order. Measurements rise on half of the rows.
SMALLEST_ID = 10_000  # Ages, doses and scores are smaller, even where a table is sorted by them.
YEARS = (1800, 2100)  # Of any record or forecast.

# Rain, by its values
RAIN_AMOUNTS = 10  # A code has fewer distinct values.
RAIN_WET = 0.9  # No place has rain on more of its days.
RAIN_DOWNPOUR = 4.5  # The 99th percentile over the median of wet days. Sunshine has about 2.
RAIN_DRY = 0.03  # A temperature is exactly 0 less often.
RAIN_SCATTER = 0.8  # The standard deviation of forecast rain over its mean is larger.
FROSTY = 0.01  # With a larger share of negative values, a forecast is not of rain.
STRAY_NEGATIVES = 0.02  # The share of negative values that codes may explain.

# Keys
LONGEST_LEAD = 400 * 24  # Hours. Seasonal forecasts reach 13 months.
LONGEST_HOURLY_LEAD = 1200  # Hours. Station numbers are larger.
MEDIUM_RANGE = 16  # Days. Leads up to this are more often days than hours.
EXTENDED_RANGE = 46  # Days. Leads up to this may still be days.
REPEATED = 0.8  # With fewer distinct cases for each row, another key is sought.
TOLD_APART = 0.99  # That key may leave a few true duplicates.
AGREEING = 0.01  # The share of cases whose observations may differ and still count as one...
DISAGREEING = 0.1  # ...and the share from which they clearly do not. Dry days agree by chance.
DAYS_BETWEEN_ROWS = 7  # Three columns are a date if they make a run of weekly or closer days.

# Ensembles
MEMBER_GAPS = 1.2  # The highest number over the count: a few members may be absent.
RELATED_IF_NAMED = 0.1  # The rank correlation of members whose name says so, at a long lead...
RELATED_IF_DATED = 0.3  # ...of any numbered columns with dates...
RELATED_IF_PLAIN = 0.6  # ...and without dates, where other explanations abound.
UNRELATED = 0.15  # Below this, p1, p2… in a plain table are no members.
MEMBER_SPREADS = 4  # Members differ less in their standard deviations; components do not.
ORDERED = 1.5  # Lags and levels are this much further from far fellows than from neighbours.
ALIKE_SPREADS = 3  # A model's scatter is within this factor of the observations'.

# Codes and impossible values
POSSIBLE: dict[str, tuple[float, float]] = {
    "prcp": (-1, 2000),  # Packing gives forecasts a little below 0. The record of a day is 1,825.
    "mslp": (300, 1100),  # hPa. Station pressure passes. The record is 1,085.
    "t2m": (-95, 65),  # °C. The records are −89 and 57.
}
LEAST_OBSERVED_RAIN = -0.05  # Only rounding makes a gauge read below 0.
OTHER_QUANTITY = 0.1  # With a larger share of distinct values impossible, those limits are void.
FAR_OFF = 3  # A code lies this many times the range of the other values beyond them...
FAR_OFF_IF_LIKELY = 1  # ...or this many, if it looks like one or the variable has no long tail.
NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 99999.9, 999999, 32767)
NINES_APART = 2  # Of our variables, nines this many times any other value are a code even once.
CODE_REPEATS = 3  # On different days. One storm may stand on many rows.
CODE_SHARE = 0.5  # A commoner value is the column's usual state.
CODE_OTHERS = 10  # The distinct other values that it takes to know their range.
DRY_CODE_SHARE = 0.2  # A small negative code this common, where no day has 0, is "dry".

# Units
MOST_METRES = 2  # No forecast holds 2 m of rain.
LEAST_WETTEST = 0.3  # No month of rain stays below this, so it may be in metres.
PRESSURES = {  # The median in each unit.
    "Pa": (20_000, float("inf")),
    "0.1hPa": (8500, 11_000),
    "kPa": (85, 110),
    "inHg": (26, 33),
}
SEA_LEVEL = (900, 1100)  # hPa: the median of what is taken for pressure unasked.
KELVINS = 150  # Tenths of a degree reach this too, but not on 95 % of days.
WARMEST_MEDIAN = 45  # °C. Above it the values may be °F or tenths.
TEMPERATURES = ((-90, 100), (220, 320))  # The median in °C or °F, and in K.
TENTHS_MEDIAN = 5  # GHCN's wet days have a larger median in tenths than in whole mm.

# Packing
FLOAT32 = 5e-7  # A few roundings in single precision, relative to the value.
GRID_CHANCE = 1e-4  # That continuous values lie as near a decimal grid.
PACKED_DRY = 0.005  # Packing moves a dry day by less.
PACKED_FALL = 0.05  # GRIB's packing can make a running total fall by so much.

# Periods
TOTAL_FALLS = 1 / 20  # Falls for each rise of a running total. Amounts fall as often as rise...
DOUBTFUL_FALLS = 1 / 4  # ...and hardly ever as seldom as this.
RESTART_HOURS = 6  # NCEP's totals start again so often.
ROUTINE_SHARE = 0.6  # With more reports on one grid of times, the others are extra...
CONTAINED_SHARE = 0.9  # ...and are part of the next if so many of them do not exceed it.
SAME_READING = 3  # Hours by which summer time or a late observer moves a daily reading.
HOURLY_SERIES = 3  # Hours. No model issues a day's total more often, so closer rows are steps.
SHORT_STEPS = 0.2  # With a larger share of short steps, the forecasts are summed.
AS_LARGE = 0.75  # A step with this share of the observed mean is already a whole period's rain.
BETTER = 1  # Standard errors by which the calendar day must beat the 24 h up to a stamp.
CLEARLY_BETTER = 2  # Standard errors by which the rain must confirm or overrule a move of a day.

"""Every limit by which the reader decides something, with its reason. Rain is in mm."""

# Formats: sizes
MOST_BYTES = 200 * 2**20  # A file takes about ten times its size in memory while it is read.
MOST_UNPACKED = 2 * 2**30  # Leaves a laptop room to fit the model.
MOST_EXPANSION = 100  # Of a file that unpacks beyond MOST_BYTES. Measurements pack 3 to 20 times.
MOST_COLUMNS = 20_000  # Ten times the inputs that a fit takes.
MOST_ZIPPED_FILES = 5000  # Each costs milliseconds, however small it is.
MOST_PACKINGS = 2  # A server may compress a compressed file. More may unpack for ever.
CHUNK_BYTES = 2**22  # Looked at in one go: enough to be quick, and little beside the limits.
EXCEL_CELL_BYTES = 32  # What the Excel library holds for a cell, filled or not.
JSON_GROWTH = 12  # The bytes that Python needs for each byte of JSON.

# Formats: where a table starts and ends
HEADER_ROWS = 1000  # The header must be among them. Weather services' legends reach hundreds.
HEADER_BYTES = 2**16  # So much text holds any legend, and wide rows are slow to split.
TITLE_ROWS = 8  # The longest title that can pass for a table, such as a station's particulars.
FOOTER_ROWS = 50  # More rows that do not fit are a second table or a fault, and no footnotes.
PATTERN_ROWS = 60  # They show what a row of data looks like, and outnumber a title or footer.
PATTERN_COLUMNS = 200  # They tell a header from data; more only cost time.
LABEL_COLUMNS = 3  # "Total" stands in the place of a station, a year or a date.
LETTERS_PER_DIGIT = 3  # A line with more is likelier prose than data.
SNIFFED_CHARACTERS = 400  # Of a line, to tell that: wide rows are slow to count.
WORDS_PER_NAME = 3  # A line with more in each cell is prose, and no header.
FEWEST_DATA_ROWS = 5  # Fewer rows rich in digits may be the title of a table of words.
FEWEST_DATA_SHARE = 1 / 4  # In a short file, this share of its rows will do.
UNITS_SHARE = 1 / 3  # With so many cells like units, a row is one of units and not of names.
COMMENTED_HEADER_ROWS = 3  # A header in a comment stands this near the data, above its units.
FEWEST_NUMBERED = 3  # A row 1, 2, 3 numbers the columns, but 1, 2 may well be data.
LIST_NAMES = 1 / 2  # With a new name on more of its rows, a table lists stations or sources.
ROW_DIGITS = 7  # Of a row's number. With eight, it is a date such as 20200301.
CELL_CHARACTERS = 40  # No number, date or unit is longer, and long text is slow to match.
LINE_CHARACTERS = 500  # Of a line above the header: a column's legend, and not a page of prose.
COMMENT_CHARACTERS = 2000  # Room for a credit with its references.

# Formats: kinds of file, and encodings
SHORTEST_DAY = 23  # Hours, when summer time starts. An export with shorter steps is hourly.
SIGNATURE_BYTES = 2**16  # A workbook's mark of a password can lie this far from its start.
SNIFFED_BYTES = 4096  # Binary files and UTF-16 show their zero bytes from the start.
SNIFFED_WORDS = 500  # Words beyond ASCII that are tried in each code page.
UTF16_ZEROS = 1 / 3  # Of all bytes: digits and Latin letters give 1/2, all on one side.
UTF16_STRAY_ZEROS = 1 / 20  # On the other side, from the few letters such as U+0100.

# Detect: samples
SAMPLE_ROWS = 1000  # Enough for a column's kind and size, and quick on a file of any length.
FIRST_ROWS, DATE_ROWS = 20, 40  # They show how a column is written. Matching text is slow.
FIRST_CELLS = 200  # Looked at before the rest, as they usually settle a mark or a zone.
RUN_ROWS = 20_000  # They span several days even where each has many stations and members.
MOST_COMPARED = 60  # Keys stand near the left, and sixty members show what all would.
MOST_CHOICES = 12  # More answers to one question would not be read.
FEWEST_CASES = 30  # Below this, a pattern or a correlation may well be chance.
FEWEST_TO_COMPARE = 12  # For the rough size of two columns, fewer will do.
MANY_FILES = 20  # So many files that differ only in a number are one table, cut up...
SMALL_FILE = 60  # ...if that number is a date, or each has too few rows to be judged alone.

# Detect: kinds of column
MOSTLY_NUMBERS = 0.5  # Above this share of numbers, the other cells are typing errors...
MIXED_SHARE = 0.05  # ...unless they are this common, as in ticket numbers or "3+"...
MIXED_CELLS = 5  # ...and this many, and either of as many kinds...
FEW_KINDS = 12  # ...or in a column with no more kinds than this.
HARDLY_NUMBERS = 0.2  # Below this share of numbers, a column is one of words.
MOST_CLASSES = 30  # An outcome of words has no more.
HIGHEST_CLASS = 9  # An outcome of whole numbers up to this may be codes for classes.
MOST_CATEGORIES = 50  # Each is an input, and more are likely names.
MOST_CATEGORIES_ON_REQUEST = 500  # A quarter of what a fit takes.
ROWS_A_CATEGORY = 4  # With fewer, the words name rows and do not group them.
LONGEST_CATEGORY = 40  # Characters, on average. Longer ones are free text.
FEWEST_COUNTED = 10  # No measurement rises by exactly 1 so many times.
ID_DISTINCT = 0.9  # An id may repeat for a second visit, but seldom.
ID_RISING = 0.75  # Ids are handed out in order. Measurements rise on half of the rows.
SMALLEST_ID = 10_000  # Ages, doses and scores are smaller, even where a table is sorted by them.
CODE_DIGITS = 5  # So many with a 0 in front make a code. Four may be a time of day.
UNIX_TIMES = (1e9, 2e9)  # From 2001 to 2033.
YEARS = (1800, 2100)  # Of any record or forecast.

# Detect: rain, by its values
RAIN_AMOUNTS = 10  # A code has fewer distinct values.
RAIN_WET = 0.9  # No place has rain on more of its days.
RAIN_DOWNPOUR = 4.5  # The 99th percentile over the median of wet days. Sunshine has about 2.
RAIN_DRY = 0.03  # A temperature is exactly 0 less often.
RAIN_SCATTER = 0.8  # The standard deviation of forecast rain over its mean is larger.
LEAST_MODEL_RAIN = -0.1  # Packing takes a forecast no further below 0.
FROSTY = 0.01  # With a larger share of negative values, a forecast is not of rain.
STRAY_NEGATIVES = 0.02  # The share of negative values that codes may explain.

# Detect: keys
LONGEST_LEAD = 400 * 24  # Hours. Seasonal forecasts reach 13 months.
LONGEST_HOURLY_LEAD = 1200  # Hours. Station numbers are larger.
MEDIUM_RANGE = 16  # Days. Leads up to this are more often days than hours.
EXTENDED_RANGE = 46  # Days. Leads up to this may still be days.
MODEL_STEP = 3  # Hours. Models' leads are multiples of it.
MOST_MEMBERS = 1000  # A column `number` with more values counts rows.
KEY_SPARSENESS = 3  # A key takes each value on a third of the dates or more, unlike a measurement.
MOST_KEYS = 8  # The columns that are tried as keys, alone and in pairs.
REPEATED = 0.8  # With fewer distinct cases for each row, another key is sought.
TOLD_APART = 0.99  # That key may leave a few true duplicates.
AGREEING = 0.01  # The share of cases whose observations may differ and still count as one...
DISAGREEING = 0.1  # ...and the share from which they clearly do not. Dry days agree by chance.
DAYS_BETWEEN_ROWS = 7  # Three columns are a date if they make a run of weekly or closer days.

# Detect: ensembles
FLAG_VALUES = 3  # Numbered columns with no more values are flags.
MEMBER_GAPS = 1.2  # The highest number over the count: a few members may be absent.
RELATED_IF_NAMED = 0.1  # The rank correlation of members whose name says so, at a long lead...
RELATED_IF_DATED = 0.3  # ...of any numbered columns with dates...
RELATED_IF_PLAIN = 0.6  # ...and without dates, where other explanations abound.
UNRELATED = 0.15  # Below this, p1, p2… in a plain table are no members.
MEMBER_SPREADS = 4  # Members differ less in their standard deviations; components do not.
ORDERED = 1.5  # Lags and levels are this much further from far fellows than from neighbours.
ALIKE_SPREADS = 3  # A model's scatter is within this factor of the observations'.

# Detect: codes and impossible values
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
MOST_CODES = 4  # For one column, as −99 and −88 for two kinds of gap.
CODE_SHARE = 0.5  # A commoner value is the column's usual state.
CODE_OTHERS = 10  # The distinct other values that it takes to know their range.
DRY_CODE_SHARE = 0.2  # A small negative code this common, where no day has 0, is "dry".

# Detect: units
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

# Detect: packing
FLOAT32 = 5e-7  # A few roundings in single precision, relative to the value.
GRID_CHANCE = 1e-4  # That continuous values lie as near a decimal grid.
PACKED_DRY = 0.005  # Packing moves a dry day by less.
PACKED_FALL = 0.05  # GRIB's packing can make a running total fall by so much.

# Detect: periods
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
RAIN_COLUMNS = 20  # The mean of so many forecasts ranks the days as that of all would.
GAIN_VARIANCE = 1.5  # Of a difference of two rank correlations, times the number of days.
CLEARLY_BETTER = 2  # Standard errors by which the rain must confirm or overrule a move of a day.

# Apply: cells and keys
FILL_VALUE = 1e30  # NetCDF fills gaps with 9.97e36, and no measurement comes near this.
DATE_YEARS = (1700, 2250)  # Beyond them a date is a typing error, or some other number.
CENTURY_TURN = 69  # A year of two digits below it is 20xx, as POSIX has it.
MOST_LEAD_HOURS = 100_000  # Eleven years, which holds a decadal forecast.
WHOLE_HOUR = 1e-6  # Hours. A lead converted from days or seconds is off by less.
ROWS_A_KEY = 2  # An input with fewer cases for each of its values is no forgotten key.

# Apply: the noise of storage
FLOAT64 = 1e-12  # What a conversion in double precision leaves on an observation.
NOISY_SHARE = 0.5  # Noise touches most values. A rare 0.001 among tenths was written on purpose.
GRID_NOISE = 1 / 20  # Of a decimal grid's spacing: how far such noise may move a value.
FINE_PACKING = 0.02  # With a coarser step, too many true values lie within half of it of a tenth.
HALF_STEP = 0.499  # Packing moves a value by less. At exactly a half, it is another value.
PACKED_DRY_SHARE = 0.05  # A tiny least value on so many days is the dry days, and no drizzle.

# Apply: steps
LATE_REPORT = 1.1  # Usual steps since the report before. A longer wait hides a missed report.
LONGEST_GAUGE_STEP = 12  # Hours. A gauge that is read less often is a daily one.
LONGEST_SERIES_STEP = 6  # Hours. Rows further apart, and at a longer lead, are runs and no steps.
TOLD_LATENESS = 1  # Hours. Airports report at ten to the hour, which is not worth a note.

# Check: what it looks at. A "z" is a number of standard errors.
CHECKED_STATIONS = 30  # These three keep a large file quick, and more would tell little more.
CHECKED_ROWS = 1500
CHECKED_COLUMNS = 24
FEWEST_CHECKED = 30  # Rows. In fewer, chance makes every pattern.
FEWEST_UNUSUAL = 10  # Values other than the commonest, for a match of two columns not to be chance.
LARGEST = 1e60  # Sums of squares of larger values overflow when multiplied.
NEARLY_ALL = 0.9  # Allows for a few gaps, repeats and slips.
RELATED_Z = 2.0  # The usual 5 % test, for an input to count as related to the outcome.

# Check: the lost days
FEWEST_LOST = 6  # Of lost days and of kept ones. Fewer may all fall in one storm.
LONGEST_GAP = 30  # Days. A longer gap is an outage, whatever the weather was.
BLOCK = 30  # Days are compared within so many, in which the season changes little.
PERSISTENCE = 10  # Days, after which the weather has forgotten itself.
LOST_Z = 3.5  # Chance exceeds it in 1 record of 2,000.
LOST_Z_OF_ONE = 4.2  # For one station among dozens.
LOST_DIFFERENCE = 0.35  # Standard deviations. Less hardly moves the base rate.

# Check: the outcome
SKILFUL_LEAD = 96  # Hours. Beyond it, a true forecast may have no skill.
SKILFUL_FIT = 0.4  # The rank correlation that forecasts reach within that lead.
NO_FIT = 0.1  # A shared season gives as much, and a long record makes it significant.
ROWS_PER_UNUSUAL = 4  # Dry days all tie, so a record is worth at most so many rows per wet day.
SKIPPED_DAYS = 0.2  # The share of rows after a gap. A record of wet days alone has 0.3 to 0.6.

# Check: the day. Fits are rank correlations.
FEWEST_DAYS = 25  # Fewer cannot show a slip.
FAIR_FIT = 0.3  # Less at the best shift is no sign of the right day.
GOOD_FIT = 0.55  # Chance seldom gives it, so it needs less proof.
BEST_FIT = 0.99  # Fisher's transformation is infinite at 1.
FAR_BETTER = 0.12  # A gauge whose day starts some hours off gains less.
SHIFT_Z, SHIFT_Z_OF_ONE, GOOD_FIT_Z = 3.0, 4.0, 0.8  # All stations; one of many; less if good.

# Check: the size of rain. "Typical" is the amount on the day on which the average drop fell.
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

# Check: the size of other outcomes, against their own forecasts
CLOSE_FIT = 0.8  # The rank correlation of a forecast of temperature or pressure, days ahead.
UNIT_GAIN = 3  # The error must shrink so many times. Converting °F gives over 5 but in deep frost.

# Check: inputs that follow from the observation
LEAK_ROWS, LEAK_PARTNERS, LEAK_TERMS = 600, 6, 60  # Keep the search for a formula quick.
FEWEST_EACH_WAY = 5  # Events and others. With fewer, chance can part them exactly.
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

# Check: other inputs
MOST_NAMED = 6  # For each kind of warning. More would bury the others.
OUTER_COLUMNS = 250  # Of whole numbers, from each side. No id stands deeper within a table.
FEWEST_GROUPS = 20  # Fewer numbers 1, 2, 3… in order may be doses or years of study.
WEEK = 7  # An input with no more values may be the day of the week, which no lead changes.
SERIAL_RISES = 0.75  # The share of steps: shuffled rows have 0.5, and ids restart now and then.
EVEN_SPREAD = 0.4  # The middle half of a count spans 0.5 of its range, and of a bell about 0.3.
SERIAL_DIGITS = 6  # Measurements of so many digits seldom all have the same number of them.
SERIAL_Z = 3.0  # An input more clearly related to the outcome may be what rows are sorted by.
TWIN_FIT, TWIN_APART = 0.6, 1.5  # A forecast's least fit, and how much further the next column is.
SHARED_FIT, SHARED_Z = 0.4, 4.0  # Of two errors, or two changes. Many pairs are tried.
FEWEST_SHARED_GAPS = 3  # One or two outages may hit a forecast too.
COSTLY_GAPS, FEWEST_GAPS = 0.2, 10  # A share and a number of days. Fewer get only a note.

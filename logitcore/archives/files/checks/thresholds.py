"""The limits of the checks, each with its reason. A "z" is a number of standard errors."""

# The lost days
FEWEST_LOST = 6  # Of lost days and of kept ones. Fewer may all fall in one storm.
LONGEST_GAP = 30  # Days. A longer gap is an outage, whatever the weather was.
BLOCK = 30  # Days are compared within so many, in which the season changes little.
PERSISTENCE = 10  # Days, after which the weather has forgotten itself.
LOST_Z = 3.5  # Chance exceeds it in 1 record of 2,000.
LOST_Z_OF_ONE = 4.2  # For one station among dozens.
LOST_DIFFERENCE = 0.35  # Standard deviations. Less hardly moves the base rate.
RELATED_Z = 2.0  # For an input to stand in for the outcome.

"""The limits of the formats, each with its reason."""

# Sizes
MOST_BYTES = 200 * 2**20  # A file takes about ten times its size in memory while it is read.
MOST_UNPACKED = 2 * 2**30  # Leaves a laptop room to fit the model.
MOST_COLUMNS = 20_000  # Ten times the inputs that a fit takes.
MOST_ZIPPED_FILES = 5000  # Each costs milliseconds, however small it is.
MOST_PACKINGS = 2  # A server may compress a compressed file. More may unpack for ever.
EXCEL_CELL_BYTES = 32  # What the Excel library holds for a cell, filled or not.
JSON_GROWTH = 12  # The bytes that Python needs for each byte of JSON.

# Where a table starts and ends
HEADER_ROWS = 1000  # The header must be among them. Weather services' legends reach hundreds.
HEADER_BYTES = 2**16  # So much text holds any legend, and wide rows are slow to split.
TITLE_ROWS = 8  # The longest title that can pass for a table, such as a station's particulars.
FOOTER_ROWS = 50  # More rows that do not fit are a second table or a fault, and no footnotes.
PATTERN_ROWS = 60  # They show what a row of data looks like, and outnumber a title or footer.
PATTERN_COLUMNS = 200  # They tell a header from data; more only cost time.
LABEL_COLUMNS = 3  # "Total" stands in the place of a station, a year or a date.
LETTERS_PER_DIGIT = 3  # A line with more is likelier prose than data.
WORDS_PER_NAME = 3  # A line with more in each cell is prose, and no header.

# Encodings
SNIFFED_BYTES = 4096  # Binary files and UTF-16 show their zero bytes from the start.
SNIFFED_WORDS = 500  # Words beyond ASCII that are tried in each code page.
UTF16_ZEROS = 1 / 3  # Of all bytes: digits and Latin letters give 1/2, all on one side.
UTF16_STRAY_ZEROS = 1 / 20  # On the other side, from the few letters such as U+0100.

"""The limits of the formats, each with its reason."""

# Sizes
MOST_BYTES = 200 * 2**20  # A file takes about ten times its size in memory while it is read.
MOST_UNPACKED = 2 * 2**30  # Leaves a laptop room to fit the model.
MOST_COLUMNS = 20_000  # Ten times the inputs that a fit takes.
MOST_ZIPPED_FILES = 5000  # Each costs milliseconds, however small it is.
MOST_PACKINGS = 2  # A server may compress a compressed file. More may unpack for ever.
CHUNK_BYTES = 2**22  # Looked at in one go: enough to be quick, and little beside the limits.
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
SNIFFED_CHARACTERS = 400  # Of a line, to tell that: wide rows are slow to count.
WORDS_PER_NAME = 3  # A line with more in each cell is prose, and no header.
FEWEST_DATA_ROWS = 5  # Fewer rows rich in digits may be the title of a table of words.
COMMENTED_HEADER_ROWS = 3  # A header in a comment stands this near the data, above its units.
FEWEST_COUNTED = 3  # A row 1, 2, 3 numbers the columns, but 1, 2 may well be data.
ROW_DIGITS = 7  # Of a row's number. With eight, it is a date such as 20200301.
CELL_CHARACTERS = 40  # No number, date or unit is longer, and long text is slow to match.
LINE_CHARACTERS = 500  # Of a line above the header: a column's legend, and not a page of prose.
COMMENT_CHARACTERS = 2000  # Room for a credit with its references.

# Kinds of file, and encodings
SIGNATURE_BYTES = 2**16  # A workbook's mark of a password can lie this far from its start.
SNIFFED_BYTES = 4096  # Binary files and UTF-16 show their zero bytes from the start.
SNIFFED_WORDS = 500  # Words beyond ASCII that are tried in each code page.
UTF16_ZEROS = 1 / 3  # Of all bytes: digits and Latin letters give 1/2, all on one side.
UTF16_STRAY_ZEROS = 1 / 20  # On the other side, from the few letters such as U+0100.

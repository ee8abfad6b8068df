"""Tables of numbers from users' files: spreadsheets, traces and measured faces."""

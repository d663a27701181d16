"""All the guessing about tables, in files and in memory."""

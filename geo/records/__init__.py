"""All that a solve or a check found, as a report reads it."""

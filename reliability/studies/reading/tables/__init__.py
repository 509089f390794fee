"""The one reader of users' tables: CSV as any program saves it, and xlsx."""

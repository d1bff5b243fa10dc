"""What the language does with tables: grouping, joining, load combinations and member schedules."""

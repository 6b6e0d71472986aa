"""Results as people see them: tables, worksheets, printed text and charts. Nothing is worked out here."""

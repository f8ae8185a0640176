"""Problems as files: JSON, tables, workbooks and benchmark layouts."""

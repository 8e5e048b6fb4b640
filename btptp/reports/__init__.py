"""What is handed over: the workbook, the dispatch list, the brief and the handout."""

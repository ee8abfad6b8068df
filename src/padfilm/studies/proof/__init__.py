"""The evidence: Bai's tables, known answers and measured bearings."""

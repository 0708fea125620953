"""What each non-quick-start unit is told to do, and its flags: the ledger and all that changes it (C1-C11)."""

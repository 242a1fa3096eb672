"""The exact method: a mixed-integer linear programme on HiGHS."""

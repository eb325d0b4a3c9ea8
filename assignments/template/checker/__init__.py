"""What the tests of all six assignments share. You need not read or change it."""

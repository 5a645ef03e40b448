"""SLTNF resolution: linear tabling, which cuts loops and iterates instead of suspending."""

"""Does losing an individual matter more than losing a tie?"""

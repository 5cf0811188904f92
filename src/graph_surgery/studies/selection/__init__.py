"""Does the advice hold under strong selection?"""

"""Do weighted networks do better?"""

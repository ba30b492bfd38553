"""The algorithms beyond the paper's four, a file each.

This is the one list of them. It imports none, so that `import dvrp` and `dvrp --help` stay quick.
"""

FILES = {
    "EIACO": "eiaco",
    "Restart": "restart",
    "MMAS": "mmas",
    "PACO": "paco",
    "MultiMMAS": "multi_mmas",
    "ModularMIACO": "modular_miaco",
    "MemeticMIACO": "memetic_miaco",
}

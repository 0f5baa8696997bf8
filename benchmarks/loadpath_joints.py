"""The angle of a joint's strut as the column's load grows: `python benchmarks/loadpath_joints.py`."""

import deepstm

JOINTS = {
    "Clyde's": {"bb": 305, "hb": 406, "bc": 305, "hc": 457, "fc": 46.2, "Lb": 1371.6, "Lc": 2844.8},
    "square": {"bb": 300, "hb": 400, "bc": 300, "hc": 400, "fc": 30, "Lb": 1670, "Lc": 3000},
}
RATIOS = (0, 1, 2.4, 4, 5.5, 7, 10)

if __name__ == "__main__":
    print("| N/P |", " | ".join(map(str, RATIOS)), "|")
    for name, joint in JOINTS.items():
        paths = deepstm.loadpath(
            [joint | {"cover_beam": 60, "P_test": 100, "N": 100 * each} for each in RATIOS]
        )
        results = [member["results"][0] for member in deepstm.to_dict(paths)["members"]]
        cells = (f"{each['strut_angle']:.1f}°{'*' * (each['diagonal_tension'] > 0.3)}" for each in results)
        print(f"| {name} |", " | ".join(cells), "|")
    print("* A diagonal tie crosses the joint too. Target: 34° to 44° for Clyde's at N/P = 2.4.")

"""A MATPOWER grid with linear costs over some hours. Run by the peers' Python as: pypsa_grid.py FILE SHARES FOLDER.

SHARES are each hour's load as a fraction of the file's, with commas between. Nothing here uses our own reader.
"""

import json
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa
from matpowercaseframes import CaseFrames

case, shares, folder = CaseFrames(sys.argv[1]), np.array(sys.argv[2].split(","), dtype=float), Path(sys.argv[3])
running = (case.gen["GEN_STATUS"] > 0) & (case.gen["PMAX"] > 0)
bus, gen, cost, branch = case.bus, case.gen[running], case.gencost[running], case.branch[case.branch["BR_STATUS"] > 0]
if cost[["C2", "C0"]].to_numpy().any():
    sys.exit("this script takes only linear costs")


def names(numbers: pd.Series) -> list[str]:
    return numbers.astype(int).astype(str).tolist()


network, buses = pypsa.Network(), names(bus["BUS_I"])
network.set_snapshots(range(len(shares)))
network.add("Bus", buses)
network.add("Load", buses, bus=buses, p_set=pd.DataFrame(np.outer(shares, bus["PD"] + bus["GS"]), columns=buses))
network.add(
    "Line",
    branch.index.astype(str),
    bus0=names(branch["F_BUS"]),
    bus1=names(branch["T_BUS"]),
    x=(branch["BR_X"] * branch["TAP"].replace(0, 1)).to_numpy(),
    s_nom=branch["RATE_A"].to_numpy(),
)
network.add(
    "Generator",
    gen.index.astype(str),
    bus=names(gen["GEN_BUS"]),
    p_nom=gen["PMAX"].to_numpy(),
    p_min_pu=(gen["PMIN"] / gen["PMAX"]).to_numpy(),
    marginal_cost=cost["C1"].to_numpy(),
)
status, condition = network.optimize(solver_name="highs", io_api="direct", threads=1, include_objective_constant=False)
if status != "ok":
    sys.exit(f"PyPSA's model ended as {condition}")
network.buses_t.marginal_price.to_csv(folder / "prices.csv", index=False)
outcome = {"cost": network.objective, "version": f"PyPSA {version('pypsa')}, HiGHS {version('highspy')}"}
(folder / "outcome.json").write_text(json.dumps(outcome))

"""One pglib-uc instance in Egret's tight formulation. Run by the peers' Python as: egret_instance.py FILE FOLDER."""

import json
import sys
from importlib.metadata import version
from pathlib import Path

from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData
from pyomo.contrib.appsi.base import TerminationCondition
from pyomo.contrib.appsi.solvers import Highs

model = create_tight_unit_commitment_model(create_ModelData(sys.argv[1]), network_constraints="copperplate_power_flow")
solver = Highs()
solver.config.mip_gap = 0.01
result = solver.solve(model)
if result.termination_condition != TerminationCondition.optimal:
    sys.exit(f"Egret's model ended as {result.termination_condition}")
outcome = {
    "cost": result.best_feasible_objective,
    "bound": result.best_objective_bound,
    "version": f"Egret {version('gridx-egret')}, HiGHS {version('highspy')}",
}
(Path(sys.argv[2]) / "outcome.json").write_text(json.dumps(outcome))

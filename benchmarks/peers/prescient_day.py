"""One RTS-GMLC day in Prescient. Run by the peers' Python as: prescient_day.py SOURCE_DATA DATE FOLDER."""

import json
import sys
from importlib.metadata import version
from pathlib import Path

import pandas as pd
from prescient.simulator import Prescient

source, date, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
tables = folder / "tables"
Prescient().simulate(
    data_path=source,
    input_format="rts-gmlc",
    output_directory=str(tables),
    start_date=date,
    num_days=1,
    simulate_out_of_sample=True,
    ruc_horizon=36,
    ruc_mipgap=0.01,
    sced_horizon=12,
    sced_frequency_minutes=5,
    ruc_network_type="ptdf",
    sced_network_type="ptdf",
    reserve_factor=0,
    compute_market_settlements=True,
    deterministic_ruc_solver="cbc",
    sced_solver="cbc",
)

totals = pd.read_csv(tables / "overall_simulation_output.csv").iloc[0]
units = pd.read_csv(tables / "thermal_detail.csv").groupby("Generator")
by_unit = {
    "cost": units["Unit Cost"].sum(),
    "energy_mwh": units["Dispatch"].sum() / 12,
    "hours_on": units["Unit State"].sum() / 12,
}
outcome = {
    "cost": float(totals["Total costs"]),
    "version": f"Prescient {version('gridx-prescient')}, CBC",
    "totals": json.loads(totals.to_json()),
    "units": pd.DataFrame(by_unit).round(2).to_dict("index"),
}
(folder / "outcome.json").write_text(json.dumps(outcome))

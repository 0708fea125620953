"""Every check that the audit makes: its name, the rule it holds, and what it says of a breach."""

CHECKS: dict[str, tuple[str, str]] = {
    # The tables themselves
    "missing_column": ("tables", "the {table} table has no column {column}"),
    "bad_cell": ("tables", "{count} row(s) of the {table} table have no valid {column}"),
    "missing_row": ("tables", "the {table} table lacks {count} row(s), the first at this time"),
    "stray_row": (
        "tables",
        "the {table} table has {count} row(s) that are doubled or belong to no run, period or name",
    ),
    "label": ("tables", "the {table} table gives the wrong {column} in {count} row(s)"),
    # T: the calendar
    "run_missing": ("T3", "the calendar has this run, but the runs table does not"),
    "day_ahead_timing": ("T2", "its {what} is {found}, but the calendar says {due}"),
    "pre_dispatch_timing": ("T4", "its {what} is {found}, but the calendar says {due}"),
    "real_time_timing": ("T5", "its {what} is {found}, but the calendar says {due}"),
    "skipped_run": ("T8", "its status is {status}, although {cause} skips it"),
    "gap": ("V6", "it is called optimal with a gap of {gap}%, above the {most}% asked for"),
    "initial_mw": ("T9", "the run starts from {mw} MW, but should start from {due} MW"),
    "initial_state": ("T9", "the run takes the unit to be {found}, but it is {due}"),
    "initial_counter": ("T9", "the run starts from {found} {what}, but what happened and was planned gives {due}"),
    # R: limits and ramps
    "capacity": ("R5", "{mw} MW is outside the 0 to {most} MW that is offered and available"),
    "minimum": ("R5", "{mw} MW is below the {least} MW that it must give and can reach"),
    "ramp_up": ("R1", "it rises from {before} to {mw} MW, but its ramp rates reach only {reach} MW"),
    "ramp_down": ("R1", "it falls from {before} to {mw} MW, but may fall only to {reach} MW"),
    "first_hour": ("R3", "{mw} MW in its first committed hour is above the {most} MW that it can reach"),
    "last_hour": ("R4", "{mw} MW in the hour before this shutdown is above the {most} MW that it can leave from"),
    # C: commitments
    "below_mlp": ("C1", "it must be at its MLP of {mlp} MW, but is at {mw} MW"),
    "run_time": ("C1", "it leaves MLP after {hours} h, inside its MGBRT of {due} h"),
    "down_time": ("C1", "it is back at MLP after {hours} h, inside its MGBDT of {due} h"),
    "starts": ("C1", "this is start {count} of the day, but {most} are allowed"),
    "thermal_state": ("C3", "its thermal state is {found!r}, but should be {due!r}"),
    "lead_time": ("C4", "it is to be at MLP on {hours} h of notice, but needs {due} h"),
    "ramp_profile": ("C5", "it is not committed and gives {mw} MW, but its ramp-up profile gives {due} MW"),
    "counted_on_late": ("C4", "it is scheduled for {mw} MW, but the run knew that its start would be later"),
    "commitment_dropped": ("C6", "it is {found}, although the {action} issued at {issued} holds it at MLP"),
    "carry_through": ("C6", "the DAM {found} it for this hour, but with carry_through {mode} it {due}"),
    "issue_time": ("C7", "its {action} is issued at {issued}, {fault}"),
    "against_plan": ("C7", "its {action} is issued at {issued}, but the standing plan has the unit {planned}"),
    "not_instructed": (
        "C7",
        "the standing plan at {issued} has it {planned} and no later run can decide, yet nothing was issued",
    ),
    "instruction_span": ("C8", "its {what} lasts {hours} h, but should last {due}"),
    "uninstructed_start": ("C8", "it starts with no START in force"),
    "confirmation": ("C10", "the DECOM issued at {issued} is {found}, but should be {due}"),
    "unconfirmed_shutdown": ("C10", "its flag is EvalSD with no confirmed DECOM"),
    "ignored_decommitment": ("C10", "its flag is AtMLP, although the DECOM issued at {issued} was confirmed"),
    "cancellation": ("C11", "the CANCEL issued at {issued} {fault}"),
    "stopped_for_good": ("T11", "it leaves MLP {hours} h before the plan needs it at {needed}; its MGBDT is {due} h"),
    "not_back": ("T11", "the plan has it on, but it is {found}, with no START for it and no CANCEL"),
    # RT flags
    "flag": ("flags", "its flag is {found!r}, but should be {due}"),
    "flag_order": ("flags", "its flag goes from {before} to {flag} after a dispatch of {mw} MW"),
    "flag_output": ("flags", "under {flag} it should be at {due} MW, but is at {mw} MW"),
    "kept_at_a_loss": ("flags", "it leaves at a loss, but is kept at {mw} MW, which costs ${saved} an hour too much"),
    # O: reserve
    "reserve_offer": ("O2", "{mw} MW of {product} is outside the 0 to {most} MW offered"),
    "reserve_ramp": ("O2", "{mw} MW of reserve within {minutes} minutes is above the {most} MW that its ramp gives"),
    "reserve_room": ("O2", "it holds {mw} MW of reserve, but has room for {most} MW"),
    "reserve_offline": ("O3", "it holds {mw} MW of reserve while it is not running at or above MLP, or is cut off"),
    "loading_point": ("O4", "{mw} MW of 10S is above the {most} MW allowed below its reserve loading point"),
    "reserve_energy": ("H3", "its reserve needs {mwh} MWh, but only {left} MWh is left"),
    # H: hydro
    "forbidden_region": ("H1", "it stops at {mw} MW, between {low} and {high} MW"),
    "hydro_starts": ("H1", "this is start {count} of the day, but {most} are allowed"),
    "daily_limit": ("H5", "it passes its daily energy limit at {mw} MW, but only {least} MW is forced"),
    "daily_minimum": ("H5", "it ends the day {mwh} MWh short of its minimum, with room for {room} MW more"),
    "shadow_price": ("H5", "RT adds {found} $/MWh to its offer, but the standing plan gives {due}"),
    # U: pseudo-units
    "turbine_energy": ("U2", "it gives {mw} MW, but its pseudo-units translate to {due} MW"),
    "turbine_reserve": ("U5", "it holds {mw} MW of {product}, but its pseudo-units translate to {due} MW"),
    "turbine_state": ("U1", "its {what} does not follow its pseudo-units'"),
    "turbine_commitment": ("U8", "the {action} issued at {issued} {fault}"),
    # N: the network and other resources
    "flow": ("N1", "the flow is given as {mw} MW, but the injections make it {due} MW"),
    "flow_limit": ("N1", "the limit is given as {mw} MW, but the case says {due} MW"),
    "substitute_price": ("N2", "it is cut off and priced at {price}, but its substitute's price is {due}"),
    "interchange": ("N3", "RT has {mw} MW, but the standing plan fixes {due} MW"),
    "undispatched": ("N4", "it has {mw} MW, but no run of this engine can move it from {due} MW"),
    "stored_energy": ("N4", "it holds {mwh} MWh, but its charge and discharge leave {due} MWh"),
    "storage_limits": ("N4", "{mwh} MWh is outside its limits of {least} to {most} MWh"),
    # D: the DAM's passes
    "second_pass": ("D2", "pass 2 takes away {what} of pass 1"),
    "third_pass": ("D3", "pass 3 differs from {what}"),
    # V: violations and prices
    "unreported_violation": ("V1", "{constraint} is violated by {due}, but {found} is reported"),
    "invented_violation": ("V1", "{constraint} is reported as violated by {found}, but the tables show {due}"),
    "penalty": ("V2", "its {constraint} violation is priced at {found}, but the penalty is {due}"),
    "offer_passed_over": ("V3", "it is free to rise from {mw} MW, where it asks {offer} and the price is {price}"),
    "offer_above_price": ("V3", "it is free to fall from {mw} MW, where it asks {offer} and the price is {price}"),
    "reserve_passed_over": ("V3", "it is free to hold more {product} at {offer}, and the price is {price}"),
    "reserve_above_price": ("V3", "it holds {product} offered at {offer}, but the price is {price}"),
    "shortage_price": ("V3", "with {constraint} the price should be {due}, but is {price}"),
    "idle_shadow_price": ("V3", "it has a shadow price of {price}, but {mw} MW is inside its limits"),
    "price_parts": ("V4", "the LMP is {price}, but its parts add up to {due}"),
    "price_part": ("V4", "its {part} part is {price}, but should be {due}"),
    "zonal_price": ("V4", "the Ontario Zonal Price is {price}, but the load-weighted mean is {due}"),
    "price_range": ("V5", "the {product} price of {price} is outside {least} to {most}"),
    "reserve_price_order": ("O1", "{better} is priced at {price}, below {worse} at {other}"),
    # S: settlement
    "guarantee_hours": (
        "S4",
        "its DAM guarantee counts ${found} of speed-no-load and losses, but its time at MLP accounts for ${due}",
    ),
    "books": ("S7", "the settlement {fault}"),
}

CHANGED: dict[str, str] = {
    "stopped_for_good": "0.2.0",
    "not_back": "0.2.0",
    "counted_on_late": "0.2.0",
    "guarantee_hours": "0.2.0",
}
"""By check, the version in which its rule last changed. What an earlier version ran or settled is exempt from it."""

"""The documents of the IESO's submission schema, version 2.6, and the type that each of its words stands for."""

from timeline.importers.ieso_offers.elements import Form, amount, boolean, date, hour, name, one_of, signed

WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
STATES = ("Hot", "Warm", "Cold")
GENERATORS = ("quick_start", "non_quick_start", "hydro", "variable")
TYPES_OF = {
    "GENERATOR": GENERATORS,
    "PSEUDO-UNIT": ("pseudo-unit",),
    "LOAD": ("dispatchable_load",),
    "DISPLOAD": ("dispatchable_load",),
    "PRICE-RESPONSIVE-LOAD": ("price_responsive_load",),
    "INJECTION": ("import",),
    "OFF-TAKE": ("export",),
    "VIRTUAL-GENERATOR": ("virtual_supply",),
    "VIRTUAL-LOAD": ("virtual_demand",),
    **dict.fromkeys(("SELFGEN", "INTGEN", "NONDLOAD"), ("fixed",)),
}
"""By `BidOffer` or `ScheduleType`, what the resource may be."""
REGISTERED_AS = {
    **dict.fromkeys(("NQS_NUCLEAR", "NQS_OTHER"), "non_quick_start"),
    **dict.fromkeys(("COMBUSTION_TURBINE_NON_PSU", "STEAM_TURBINE_NON_PSU"), "non_quick_start"),
    **dict.fromkeys(("HYDRO_CASCADE", "HYDRO_NON_CASCADE"), "hydro"),
    "QS_OTHER": "quick_start",
    "VARIABLE_GENERATION": "variable",
    "COMBUSTION_TURBINE_PSU": "combustion turbine",
    "STEAM_TURBINE_PSU": "steam turbine",
}
"""By `ResourceType`, where `BidOffer` does not settle it."""


def _ramp(prefix: str) -> Form:
    return {f"{prefix}*": {prefix + part: amount for part in ("Breakpoint", "Up", "Down")}}


def _by_state(prefix: str) -> Form:
    return {f"{prefix}?": {f"{prefix}{state}?": amount for state in STATES}}


_HEAD: Form = {
    "ActAsMarketParticipant?": {"Participant?": str, "User?": str, "ReadOnly?": str},
    "Date": {"DeliveryDate?": date, "Standing?": {"DayOfWeek": one_of(*WEEKDAYS, "ALL"), "ExpiryDate?": date}},
}
_REASONS: Form = {"Reason?": str, "OtherReason?": str}
_LIMITS: Form = {"MinDailyEnergyLimit?": amount, "MaxDailyEnergyLimit?": amount, "MaxDailyEnergyLimitReason?": str}
_CURVE: Form = {"PriceQuantity+": {"Price": signed, "Quantity": amount}}
_CANCELLED: Form = {"Hourly+": {"Hour": hour, **_REASONS}}
_ENERGY: Form = {**_HEAD, "BidOffer": one_of(*list(TYPES_OF)[:-3]), "ResourceName": name}
_RESERVE: Form = {**_ENERGY, "ReserveClass": one_of("10S", "10N", "30R")}
_SCHEDULE: Form = {**_HEAD, "ScheduleType": one_of(*list(TYPES_OF)[-3:]), "ResourceName": name}

FORMS: dict[str, Form] = {
    "RealtimeEnergyBidSubmit": {
        **_ENERGY,
        "ThermalState?": one_of("HOT", "WARM", "COLD"),
        **_LIMITS,
        **_ramp("DailyEnergyRampRate"),
        "Hourly+": {
            "Hour": hour,
            "TiePoint?": name,
            "VirtualZoneName?": name,
            "NercTag?": str,
            "CapacityTransaction?": str,
            "OperatingReserveRampRate?": amount,
            **_by_state("StartUpOffer"),
            "SpeedNoLoadOffer?": amount,
            "MinHourlyOutput?": amount,
            "HourlyMustRun?": amount,
            "ForecastQuantity?": amount,
            **_CURVE,
            **_ramp("HourlyEnergyRampRate"),
            **_REASONS,
        },
    },
    "OperatingReserveBidSubmit": {
        **_RESERVE,
        "Hourly+": {"Hour": hour, "TiePoint?": name, **_CURVE, "ReserveLoadPoint": amount, **_REASONS},
    },
    "ScheduleBidSubmit": {**_SCHEDULE, "Hourly+": {"Hour": hour, "ZeroPrice?": signed, "Quantity": amount}},
    "DailyDispatchBidSubmit": {
        **_HEAD,
        "ResourceName": name,
        "ForbiddenRegion*": {"LowerBound": amount, "UpperBound": amount},
        "SingleCycleMode?": boolean,
        "MinGenBlockRunTime?": amount,
        "MinLoadingPoint*": amount,
        **_by_state("MinGenBlockDownTime"),
        "MaxNumOfStartsPerDay?": amount,
        **_by_state("LeadTime"),
        "RampUpEnergyToMlp?": {f"RampUpEnergyToMlp{each}?": {f"EnergyPerRampHour{each}+": amount} for each in STATES},
        **_REASONS,
    },
    "ForebayBidSubmit": {
        **_HEAD,
        "ForebayName": name,
        "LinkedForebay?": {"DownstreamForebayName": name, "TimeLag": amount, "MwRatio": amount},
        **_LIMITS,
        **_REASONS,
    },
    "RealtimeEnergyBidCancel": {**_ENERGY, **_CANCELLED},
    "OperatingReserveBidCancel": {**_RESERVE, **_CANCELLED},
    "ScheduleBidCancel": {**_SCHEDULE, "Hour+": hour},
    "ResourceSet": {
        "DeliveryDate?": date,
        "Resource*": {"ResourceName": name, "ResourceType": name, "ResourceBidType?": str, "ResourceTypeId?": str},
    },
}

# A case to start from. Change it and its tables, then:
#
#     timeline validate case.yaml
#     timeline run case.yaml
#
# Units are MW, MWh, $ and MW/min; run and down times are hours; times are EST. Every figure here is invented.
# Every key is in docs/reference/case-format.md, and the tables' layouts are in input-tables.md beside it.
format: 1
name: my-case
date: 2025-06-24
days: 1

# One row a resource and one column a key. An empty cell leaves the key out: no cost, or no limit.
# Resources that do not fit a row, such as a combined-cycle plant, go in this list after the table.
resources:
  - {file: resources.csv}

# One row for each price and the MW up to which it holds. Add an Hour column for offers that change by the hour.
offers: {file: offers.csv}

# `actual` is what happens. The day-ahead market and pre-dispatch expect the same, unless given their own forecasts.
# The table has an Hour column (hour ending, 1 to 24) and no dates, so its day repeats on every day of the case.
demand:
  - bus: main
    actual: {file: series.csv, column: Demand}
    day_ahead: {file: series.csv, column: Demand forecast}

# Operating reserve requirements, MW. Each class counts towards the ones after it.
reserve: {10S: 20, 10T: 50, 30T: 70}

# What goes wrong, and when. Take the # off a line to try it.
events:
#  - {at: "14:35", until: "18:00", type: trip, resource: gas}
#  - {at: "09:00", type: set, path: resources.peaker.offer, value: [[200, 250]]}

settings:
  carry_through: mgbrt            # how much of the day-ahead schedule binds: mgbrt, schedule or none
  pre_dispatch: {hours: 0-19}     # a range, a list, all or none

"""python -m experiments.fig1_2_operators"""

from experiments.common.command_line import NoSettings, from_command_line
from experiments.fig1_2_operators import compute
from fbfvi.output.tables import Table

from_command_line(NoSettings, compute.__doc__)
rows = (
    {"operator": name, "least_slope": g.derivative.min(), "at": abs(g.x[g.derivative.argmin()])}
    | {"largest_slope": g.derivative.max()}
    for name, g in compute.run().items()
)
print(Table.of(rows, "The range of F′ on the grid of the figures. A negative slope refutes monotonicity.").plain())

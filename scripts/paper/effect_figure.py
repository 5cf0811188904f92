"""Draw curves and scatters: Figures 3 to 5, or one network's own figure."""

from typing import Any

from graph_surgery.pipeline.job import job

snakemake: Any = globals()["snakemake"]

with job(snakemake):
    from graph_surgery.core.accuracy import accuracy, effects
    from graph_surgery.models.names import ModelName
    from graph_surgery.pipeline.inputs import available, read_threshold
    from graph_surgery.plots.effects import Panel, effect_figure
    from graph_surgery.plots.style import save, styled
    from graph_surgery.support.files import read_csv

    panels, inputs, params = [], snakemake.input, snakemake.params
    values = {path.stem: read_threshold(path) for path in available(inputs.scatter_values)}
    values |= {path.parent.name: read_threshold(path) for path in available(inputs.curves_values)}
    for network, label in params.labels.items():
        for kind, move in params.row:
            files = {(path.parent.name, path.stem): path for path in available(inputs[kind])}
            panel = Panel(kind, label, move, ModelName.in_config(params.models[network]))
            if (network, move) in files:
                table, before = read_csv(files[network, move]), values[network]
                found, (r, *_, note) = effects(table, before), accuracy(table, before)
                table = table.assign(slope=found.slope, change=found.change)
                panel = panel._replace(table=table, quantity=found.quantity, r=r, note=note)
            panels.append(panel)
    with styled(**snakemake.params.style):
        save(effect_figure(panels, params.most), *snakemake.output)

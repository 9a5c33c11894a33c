"""A command whose --help groups its many flags by topic."""

import click

_TOPICS = {
    "Output": "output format out-dir print explain check-only strict",
    "Golden files": "golden update junit rtol atol",
    "Modal combination": "method modal correlation close-modes duration legacy",
    "Damping and spectra": "modal-damping interpolation",
    "Rigid response and missing mass": "rigid rigid-sum f1 f2 cutoff zpa residual",
    "Directional combination": "spatial gamma angle coherency probability vertical order",
    "Support groups and anchor movements": "group-rule anchor-rule anchor-join",
    "Design results": "design cut drift storeys about",
    "Design spectra": "rg160 pga table vertical-table abscissa table-column table-units",
    "Reading records": "dt column units scale g unit-factor decimal",
    "Reading the deck": "model encoding dialect layout",
    "Running": "jobs timeout scheduler solver",
}
_TOPIC_OF = {f"--{flag}": topic for topic, flags in _TOPICS.items() for flag in flags.split()}
_OWN = "Options"


class TopicCommand(click.Command):
    """Flags that have no topic, or would be alone in it, come first."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = [flag for flag in self.get_params(ctx) if isinstance(flag, click.Option)]
        topics = [_TOPIC_OF.get(max(flag.opts, key=len), _OWN) for flag in flags]
        rows: dict[str, list[tuple[str, str]]] = {topic: [] for topic in (_OWN, *_TOPICS)}
        for flag, topic in zip(flags, topics, strict=True):
            if row := flag.get_help_record(ctx):
                rows[topic if topics.count(topic) > 1 else _OWN].append(row)
        for topic in filter(rows.get, rows):
            with formatter.section(topic):
                formatter.write_dl(rows[topic])

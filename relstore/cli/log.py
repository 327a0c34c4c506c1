"""`relstore log`"""

import typer

app = typer.Typer()

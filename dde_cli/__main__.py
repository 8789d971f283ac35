from dde_cli.cli import main

main(prog_name="dde")

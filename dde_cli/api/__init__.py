"""The Python names that `dde_cli` exports."""

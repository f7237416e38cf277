"""The `bitwitness` command. Each command imports what it needs when it runs, to keep `--help` fast."""

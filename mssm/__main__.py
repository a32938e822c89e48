"""`mssm` and `python -m mssm` begin here, because the command cannot be imported without the solver."""

import sys

from mssm.installation import solver_problem


def main() -> int:
    try:
        if problem := solver_problem():
            print(problem, file=sys.stderr)
            return 1
        from mssm import cli
    except KeyboardInterrupt:  # Loading takes long enough for a Ctrl-C.
        return 130
    return cli.main()


if __name__ == "__main__":
    raise SystemExit(main())

"""`python -m mssm` is `mssm`."""

from mssm.cli import main

raise SystemExit(main())

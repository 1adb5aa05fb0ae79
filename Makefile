# The tasks are in make.py, which runs on Windows too.
PYTHON ?= python3
TASKS := demo serve test lint floors samples docs labels pictures bench

.PHONY: $(TASKS)
.NOTPARALLEL:

$(TASKS):
	@$(PYTHON) make.py $@

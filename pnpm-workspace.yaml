packages:
  - .
  - packages/*
  - apps/*

allowBuilds:
  # BullMQ's optional speed-up, which ships prebuilt.
  msgpackr-extract: false

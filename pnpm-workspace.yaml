packages:
  - .
  - packages/*
  - apps/*

"""The genetic algorithm of Lee and Kim, "A Genetic Algorithm for the Ship Scheduling Problem".

It is kept as published; docs/paper-ga.md lists what was chosen where the paper is silent.
"""

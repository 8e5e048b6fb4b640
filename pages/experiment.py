"""The paper's computational experiment."""

from btptp.ui import frame, show
from btptp.ui.classroom import experiment

session = frame.begin("Experiment")
show.title("The paper's experiment, on this computer")
experiment.results(session, experiment.settings())

# Each row returns the mean number of points, which both sides must agree on.
mean_count <- function(replicates, simulate) function() mean(replicate(replicates, npoints(simulate())))

sim_lgcp <- function(scratch) {
  mean_count(100, function() rLGCP("exponential", mu = log(400) - 0.5, var = 1, scale = 0.05, dimyx = 128, saveLambda = FALSE))
}

sim_strauss <- function(scratch) {
  model <- rmhmodel(cif = "strauss", par = list(beta = 1000, gamma = 0.5, r = 0.03), w = square(1))
  control <- rmhcontrol(nrep = 2e5, p = 0, expand = 1, periodic = FALSE)
  mean_count(10, function() rmh(model, start = list(n.start = 0), control = control, verbose = FALSE))
}

sim_determinantal <- function(scratch) {
  mean_count(3, function() simulate(dppGauss(lambda = 400, alpha = 0.02, d = 2), W = square(1)))
}

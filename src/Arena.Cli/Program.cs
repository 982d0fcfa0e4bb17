using System.CommandLine;

return new RootCommand("Benchmarks learners of stochastic shortest paths and positive systems.").Parse(args).Invoke();

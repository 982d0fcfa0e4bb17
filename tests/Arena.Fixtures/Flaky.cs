namespace Arena.Fixtures;

internal sealed class FlakyOptions : IPluginOptions
{
    [Option("The chance that a run throws.", Min = 0, Max = 1)]
    public double Throws { get; init; }

    [Option("The chance that a run takes its worker down.", Min = 0, Max = 1)]
    public double Exits { get; init; }

    [Option("Milliseconds that each run waits, so that a kill can land among the runs.", Min = 0)]
    public int Pause { get; init; }
}

[Agent("flaky", "Plays at random, and fails the runs that its own stream picks.")]
internal sealed class Flaky : ITabularAgent
{
    private readonly TabularProblem problem;
    private readonly RandomSource random;

    public Flaky(TabularProblem problem, FlakyOptions options, RandomSource random)
    {
        this.problem = problem;
        this.random = random;
        Thread.Sleep(options.Pause);
        if (random.NextDouble() < options.Exits)
        {
            Environment.Exit(3);
        }

        if (random.NextDouble() < options.Throws)
        {
            throw new InvalidOperationException("this run is unlucky");
        }
    }

    public int Act(int state) => random.Next(problem.ActionCount(state));

    public void Observe(int state, int action, Step<int> step)
    {
    }
}

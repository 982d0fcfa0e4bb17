using Arena.Hosting;

namespace Arena.Engine;

/// <summary>
/// An agent plugin for a program's own loop, with no environment and no referee. It is for one thread.
/// </summary>
public abstract class Learner : IDisposable
{
    private readonly HostServices host;
    private readonly PluginContainer container;
    private int episodes;
    private bool isInEpisode;

    private protected Learner(string agent, Problem problem, object? options, RunSetup? setup, ProblemKind kind)
    {
        ArgumentNullException.ThrowIfNull(problem);
        setup ??= new() { Episodes = problem.Episodes > 0 ? problem.Episodes : new RunSetup().Episodes };
        host = StandaloneRuns.HostFor(setup);
        Problem = (setup.Steps, problem.IsContinuing) switch
        {
            ({ } steps, _) => problem with { IsContinuing = true, Episodes = 1, StepLimit = steps },
            (null, true) => problem,
            _ => problem with { Episodes = setup.Episodes },
        };
        container = StandaloneRuns.ContainerOf(StandaloneRuns.Request(agent, options, PluginRole.Agent), kind, host);
        Agent = (IAgent)container.Create(
            Problem, new RandomStreams(setup.Seed, setup.Name ?? "", setup.Run).ForAgent());
    }

    /// <summary>What the agent has been told.</summary>
    public Problem Problem { get; }

    /// <summary>The plugin itself, which may state its Q values, its estimate and its diagnostics.</summary>
    public IAgent Agent { get; }

    /// <summary>Says that the next step starts a new episode. A step that ends one says so too.</summary>
    public void EndEpisode() => isInEpisode = false;

    /// <summary>Disposes the plugin.</summary>
    public void Dispose()
    {
        (Agent as IDisposable)?.Dispose();
        container.Dispose();
        host.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The agent, told of the episode if this is its first step.</summary>
    private protected T InEpisode<T>()
    {
        if (!isInEpisode && (episodes == 0 || !Problem.IsContinuing))
        {
            Agent.BeginEpisode(episodes);
            episodes++;
        }

        isInEpisode = true;
        return (T)Agent;
    }

    /// <summary>For each state or block, the choice of the greatest weight in the stated policy.</summary>
    private protected int[] LikeliestChoices(IReadOnlyList<int> firstChoice, bool mayBeIdle)
    {
        var weights = new double[firstChoice[^1]];
        if (!Agent.TryCopyPolicy(weights))
        {
            throw new InvalidOperationException("This agent states no policy.");
        }

        int ChoiceOf(int state)
        {
            var own = weights[firstChoice[state]..firstChoice[state + 1]];
            double[] all = mayBeIdle ? [1 - own.Sum(), .. own] : own;
            return Array.IndexOf(all, all.Max());
        }

        return [.. Enumerable.Range(0, firstChoice.Count - 1).Select(ChoiceOf)];
    }
}

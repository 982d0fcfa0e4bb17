using System.Collections.Concurrent;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Planning;

/// <summary>Has workers build and solve every environment, before any run is played.</summary>
internal static class EnvironmentDescriber
{
    /// <summary>Rarer truncations of the optimal policy move regret by less than its usual interval.</summary>
    private const double NotableShare = 0.01;

    /// <summary>Throws one <see cref="InputException"/> with the fault of every environment that has one.</summary>
    public static EnvironmentFacts[] Describe(
        TournamentSpec spec, Roster roster, WorkerPool pool, Messages messages, CancellationToken cancellation)
    {
        var answers = roster.Environments.Select(environment => new Answer(environment, messages)).ToArray();
        var waiting = new ConcurrentQueue<Answer>(answers);
        void Work(WorkerSlot slot)
        {
            while (waiting.TryDequeue(out var answer))
            {
                var environment = answer.Environment;
                try
                {
                    slot.Execute(Plan.JobFor(spec, environment), answer);
                }
                catch (Exception error) when (error is InputException or WorkerLostException)
                {
                    answer.Fault =
                        $"{environment.Request.Place}: the environment \"{environment.Name}\": {error.Message}";
                }
            }
        }

        pool.Run(answers.Length, Work, tick: () => { }, cancellation);
        var faults = answers.Select(answer => answer.Fault).OfType<string>().ToList();
        if (faults.Count > 0)
        {
            throw new InputException(string.Join('\n', faults));
        }

        Array.ForEach(answers, answer => WarnOfShortLimit(answer.Environment, answer.Facts!, messages));
        Array.ForEach(answers, answer => WarnOfEarlyEnd(answer.Environment, answer.Facts!, messages));
        return Array.ConvertAll(answers, answer => answer.Facts!);
    }

    private static void WarnOfShortLimit(Entrant environment, EnvironmentFacts facts, Messages messages)
    {
        if (facts.Arrival is var (episodes, truncated) && truncated >= NotableShare * episodes)
        {
            messages.Warn(
                $"{environment.Request.Place}: in \"{environment.Name}\", the optimal policy itself is cut off in "
                + $"{100 * truncated / episodes}% of its episodes; the step limit is {facts.StepLimit}. "
                + "A nearly optimal agent pays for finishing such episodes at random, which may decide the ranking. "
                + "Raise stepLimit.");
        }
    }

    private static void WarnOfEarlyEnd(Entrant environment, EnvironmentFacts facts, Messages messages)
    {
        if (facts.Arrival is { Episodes: var episodes } && facts.PrematureEpisodes >= NotableShare * episodes)
        {
            messages.Warn(
                $"{environment.Request.Place}: in \"{environment.Name}\", {100 * facts.PrematureEpisodes / episodes}% "
                + "of the optimal policy's episodes end before most of the optimal cost is paid. "
                + "Regret covers only the steps that are played, so every agent may seem nearly optimal. "
                + "Lower the level at which episodes end (the option stop of a bundled environment).");
        }
    }

    private sealed class Answer(Entrant environment, Messages messages) : IJobListener
    {
        public Entrant Environment => environment;

        public EnvironmentFacts? Facts { get; private set; }

        public string? Fault { get; set; }

        public void Described(EnvironmentFacts facts) => Facts = facts;

        public void Warn(string message) => messages.Warn(message);

        public void Note(string message) => messages.NoteOnce(message);
    }
}

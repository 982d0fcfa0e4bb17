using System.Collections.Concurrent;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Planning;

/// <summary>Has workers build and solve every environment, before any run is played.</summary>
internal static class EnvironmentDescriber
{
    /// <summary>Throws one <see cref="InputException"/> with the fault of every environment that has one.</summary>
    public static EnvironmentFacts[] Describe(
        TournamentSpec spec, Roster roster, WorkerPool pool, IWarnings warnings, CancellationToken cancellation)
    {
        var answers = roster.Environments.Select(environment => new Answer(environment, warnings)).ToArray();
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
        return faults.Count == 0
            ? Array.ConvertAll(answers, answer => answer.Facts!)
            : throw new InputException(string.Join('\n', faults));
    }

    private sealed class Answer(Entrant environment, IWarnings warnings) : IJobListener
    {
        public Entrant Environment => environment;

        public EnvironmentFacts? Facts { get; private set; }

        public string? Fault { get; set; }

        public void Described(EnvironmentFacts facts) => Facts = facts;

        public void Warn(string message) => warnings.Warn(message);
    }
}

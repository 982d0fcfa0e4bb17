using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Scheduling;

namespace Arena.Engine.Tests;

public sealed class ProgressTests
{
    /// <summary>Whoever interrupts a tournament may not wait for it, and must still have its finished runs.</summary>
    [Test]
    public void A_run_is_on_disk_before_it_is_reported_and_an_interrupt_stores_the_rest_at_once()
    {
        using var scratch = new Scratch();
        using var stop = new CancellationTokenSource();
        var file = scratch.Write("t.yaml", "{runs: 1000000, episodes: 1, environments: [ssp], agents: [random]}");
        var settings = new RunSettings
        {
            Out = scratch.PathOf("out"),
            InProcess = true,
            Messages = TextWriter.Null,
            Cancellation = stop.Token,
        };
        using var runner = new Runner(TournamentFile.Load(file, new Warnings()), settings);
        var reportsAfterInterrupt = 0;
        void Check(TournamentProgress progress)
        {
            using var store = ResultStore.Open(runner.Folder);
            var stored = store.Latest.Runs(store.Latest.Planned.Pairings[0], withDetail: false).Count();
            Assert.That(stored, Is.GreaterThanOrEqualTo(progress.Done));
            reportsAfterInterrupt += stop.IsCancellationRequested ? 1 : 0;
            if (progress.Done > 0)
            {
                stop.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(() => runner.Play(Check));
        Assert.That(reportsAfterInterrupt, Is.EqualTo(1));
    }
}

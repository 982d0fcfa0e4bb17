using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Scheduling;

namespace Arena.Engine.Tests;

public sealed class WorkQueueTests
{
    [Test]
    public void The_users_entrant_plays_first_and_then_the_others_advance_together()
    {
        static PairingWork Work(string agent)
        {
            var job = new Job
            {
                Environment = new("e", EntrySource.OptimalAgent),
                Agent = new(agent, EntrySource.OptimalAgent),
                Seed = 1,
                Episodes = 1,
                InOwnProcesses = true,
            };
            return new(new("e", agent, agent), job, [.. Enumerable.Range(0, 16)], _ => true) { IsUsers = agent == "m" };
        }

        var queue = new WorkQueue([Work("a"), Work("b"), Work("m")]);
        var order = "";
        while (queue.Choose(loaded: null, TimeSpan.MaxValue) is { } pairing)
        {
            pairing.Note(new(pairing.TakeBatch(workers: 1).Runs.Single(), RunStatus.Finished));
            order += pairing.Record.Agent;
        }

        Assert.That(order, Is.EqualTo(new string('m', 16) + "abaaabbb" + new string('a', 12) + new string('b', 12)));
    }
}

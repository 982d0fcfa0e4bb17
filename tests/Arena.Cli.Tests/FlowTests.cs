namespace Arena.Cli.Tests;

public sealed class FlowTests
{
    [TestCase("{use: random-positive}")]
    [TestCase("{use: random-positive, with: {states: 60, instance: 2}}")]
    [TestCase("{use: buffers}")]
    [TestCase("{use: positive, with: {model: net.edges, start: a, goal: c}}")]
    public void The_optimal_gain_ends_its_episodes_and_a_random_one_pays_regret(string environment)
    {
        using var scratch = new Scratch();
        scratch.Write("net.edges", "a b 1\nb c 1\na c 5\n");
        var run = scratch.Play($"{{runs: 2, episodes: 20, environments: [{environment}], agents: [optimal, random]}}");
        var optimal = run.Expect(0).Pairing("optimal");
        Assert.That((optimal.Number("regret", "mean"), optimal.Number("truncated")), Is.EqualTo((0.0, 0.0)));
        Assert.That(run.Pairing("random").Number("regret", "mean"), Is.Positive);
    }

    [Test]
    public void A_Gymnasium_tables_goal_bonus_becomes_a_shift_of_every_ending()
    {
        using var scratch = new Scratch();
        const string Script = """
            import arena, types
            table = {0: {0: [(0.5, 1, -1, False), (0.5, 2, 0, True)]}, 1: {0: [(1.0, 2, 20, True)]}}
            inner = types.SimpleNamespace(P=table, initial_state_distrib=[0.5, 0.5])
            arena.write_model(types.SimpleNamespace(unwrapped=inner), "m.csv")
            """;
        scratch.RunPython(Script).Expect(0);
        var value = scratch.Arena("solve", "m.csv", "--json").Expect(0).Json.Number("startValue");
        Assert.That(value, Is.EqualTo(0.5 * ((0.5 * 1) + (0.5 * 20))).Within(1e-12));
    }
}

namespace Arena.Cli.Tests;

public sealed class EnvironmentFileTests
{
    private const string Coin = """
        import arena, random, types
        TOSSES = []
        class Coin:
            observation_space = types.SimpleNamespace(spaces=(arena.Space(2), arena.Space(3)))
            action_space = arena.Space(2)
            def __init__(self, chance=0.5, stated=None):
                assert not TOSSES
                self.chance = chance
                if stated is not None:
                    row = {0: [(stated, None, 1, True), (1 - stated, None, 0, True)], 1: [(1, None, 0, True)]}
                    self.P = {(1, 2): row}
            def reset(self, seed=None):
                return (1, 2), {}
            def step(self, action):
                TOSSES.append(action)
                return None, float(action == 0 and random.random() < self.chance), True, False, {}
        """;

    [SetUp]
    public void NeedPython() => Needs.Python();

    [Test]
    public void The_template_passes_the_check_and_has_its_optimal_cost()
    {
        using var scratch = new Scratch();
        scratch.Arena("new", "environment", "Hall", "--language", "python").Expect(0);
        Assert.That(scratch.Arena("check", "Hall/Hall.py").Expect(0).Output, Does.Contain("match any stated model"));
        var played = scratch.Play(
            "{episodes: 5, environments: [{use: Hall/Hall.py, with: {length: 3, slip: 1}}], agents: [optimal]}");
        Assert.That(played.Expect(0).Pairing("optimal", "Hall").Number("cost", "mean"), Is.EqualTo(5 * 3 * 2));
    }

    [Test]
    public void Rewards_are_negative_costs_with_no_table_and_give_regret_with_one()
    {
        using var scratch = new Scratch();
        scratch.Write("coin.py", Coin);
        var played = scratch.Play("""
            runs: 8
            episodes: 200
            environments: [{use: coin.py, name: hidden}, {use: coin.py, name: stated, with: {stated: .5}}]
            agents: [random]
            """).Expect(0);

        // A random agent wins a quarter of the tosses, and forgoes as many. The tolerances are four standard errors.
        var hidden = played.Pairing("random", "hidden");
        Assert.That(hidden.Number("cost", "mean") / 200, Is.EqualTo(-0.25).Within(4 * 0.433 / Math.Sqrt(1600)));
        Assert.That(hidden.Number("cost", "low"), Is.InRange(-200, hidden.Number("cost", "mean") - 1));
        Assert.That(played.Regret("random", "stated") / 200, Is.EqualTo(0.25).Within(4 * 0.25 / Math.Sqrt(1600)));
    }

    [TestCase("{stated: 0.6}", "steps contradict its table P: action 0 in state 5")]
    [TestCase("{chanse: 1}", "no such option. It takes: chance, stated")]
    public void A_false_table_or_a_mistyped_option_is_refused(string options, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write("coin.py", Coin);
        var played = scratch.Play($"{{environments: [{{use: coin.py, with: {options}}}], agents: [random]}}");
        Assert.That(played.Expect(2).Error, Does.Contain(cause));
    }
}

namespace Arena.Engine.Tests;

public sealed class FlowTests
{
    private const string EarlyEnd = "end before most of the optimal cost is paid";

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

    [TestCase(30, "uniform")]
    [TestCase(300, "uniform")]
    [TestCase(300, "gaussian")]
    [TestCase(300, "unmodelled")]
    [TestCase(300, "adversary")]
    [TestCase(300, "none")]
    public void By_default_the_flow_travels_the_whole_of_a_line(int links, string disturbance)
    {
        using var scratch = new Scratch();
        var run = PlayLine(scratch, links, $"disturbance: {disturbance}");
        Assert.That(run.Pairing("optimal").Number("truncated"), Is.Zero);
        Assert.That(CostOfEpisode(run), Is.InRange(0.9 * links, 1.2 * links));
        Assert.That(run.Error, Does.Not.Contain(EarlyEnd).And.Not.Contain("cut off"));
    }

    [TestCase(30, "stop: 2", EarlyEnd)]
    [TestCase(30, "stepLimit: 10", "cut off in 100%")]
    [TestCase(1000, "stepLimit: 400", "cut off in 100%")]
    [TestCase(30, "noise: 0.01", "The option noise is 0.01")]
    public void Options_that_keep_the_flow_from_arriving_draw_a_warning(int links, string option, string warning)
    {
        using var scratch = new Scratch();
        Assert.That(PlayLine(scratch, links, option).Error, Does.Contain(warning));
    }

    [TestCase("positive", "")]
    [TestCase("buffers", "length: 6, instance: 3, ")]
    [TestCase("random-positive", "states: 30, coupling: 0.2, ")]
    public void Small_systems_keep_the_papers_noise_and_step_limit(string environment, string options)
    {
        string Play(string levels)
        {
            using var scratch = new Scratch();
            return scratch.Play($$"""
                runs: 2
                episodes: 5
                environments: [{use: {{environment}}, with: { {{options}}{{levels}} } }]
                agents: [{use: constant, with: {value: 0} }, random]
                """).Expect(0).Numbers();
        }

        Assert.That(Play("disturbance: uniform"), Is.EqualTo(Play("noise: 0.01, stepLimit: 100")));
    }

    [Test]
    public void The_default_noise_lets_episodes_end_at_a_given_level()
    {
        using var scratch = new Scratch();
        Assert.That(PlayLine(scratch, 30, "stop: 0.001").Pairing("optimal").Number("truncated"), Is.Zero);
    }

    [Test]
    public void A_small_share_of_the_flow_that_owes_most_of_the_cost_is_waited_for()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "m.csv",
            "state,action,next_state,probability,cost\na,go,goal,0.99,1\na,go,b,0.01,1\nb,go,goal,1,1000\n");
        var run = PlayFlow(scratch, "model: m.csv, disturbance: none");
        Assert.That(CostOfEpisode(run), Is.EqualTo(1 + (0.01 * 1000)).Within(1e-9));
    }

    [Test]
    public void On_Sioux_Falls_the_optimal_flow_arrives_and_a_random_one_pays_regret()
    {
        const double Value = 15;
        using var scratch = new Scratch();
        var run = PlayFlow(scratch, $"model: '{Needs.Shared("public", "SiouxFalls_net.tntp")}'");
        Assert.That((run.Regret("optimal"), run.Pairing("optimal").Number("truncated")), Is.EqualTo((0.0, 0.0)));
        Assert.That(CostOfEpisode(run), Is.InRange(Value, 1.5 * Value));
        Assert.That(run.Regret("random"), Is.GreaterThan(Value));
    }

    [Test]
    public void A_network_with_links_of_zero_time_plays_at_the_value_of_its_SSP()
    {
        using var scratch = new Scratch();
        scratch.Write("net.edges", "a b 0\nb a 0\nb c 2\nc d 0\nd c 0\nd a 1\na e 9\nd e 3\n");
        var run = PlayFlow(scratch, "model: net.edges, disturbance: none");
        Assert.That(CostOfEpisode(run), Is.EqualTo(2 + 3));
        Assert.That(run.Regret("random"), Is.Positive);
    }

    private static Command PlayLine(Scratch scratch, int links, string options)
    {
        scratch.Write("line.edges", string.Concat(Enumerable.Range(0, links).Select(i => $"{i} {i + 1} 1\n")));
        return PlayFlow(scratch, $"model: line.edges, {options}");
    }

    private static Command PlayFlow(Scratch scratch, string options) => scratch.Play($$"""
        runs: 2
        episodes: 1
        environments: [{use: positive, with: { {{options}} } }]
        agents: [optimal, random]
        """).Expect(0);

    private static double CostOfEpisode(Command run) => run.Pairing("optimal").Number("cost", "mean");
}

namespace Arena.Engine.Tests;

/// <summary>Whatever a user writes has its effect, or draws an error or a warning.</summary>
public sealed class UnusedInputTests
{
    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [TestCase("environments: [{use: gridworld, with: {map: m.txt, rows: 3}}]", "line 3: the option \"rows\"")]
    [TestCase("environments: [{use: buffers, with: {switch-every: 5}}]", "line 3: the option \"switchEvery\"")]
    [TestCase("environments: [{use: ssp, with: {labels: m.txt}}]", "line 3: the option \"labels\"")]
    public void A_key_with_no_effect_draws_a_warning(string keys, string subject)
    {
        scratch.Write("m.txt", "S.G");
        Assert.That(
            scratch.Play($"runs: 1\nepisodes: 2\n{keys}\nagents: [random]").Expect(0).Error,
            Does.Match($"warning: .*{subject}.* has no effect"));
    }

    [Test]
    public void Merge_keys_give_what_the_same_options_give_in_full()
    {
        const string Head = "runs: 2\nepisodes: 50\nenvironments: [ssp]\n";
        var merged = scratch.Play(Head + """
            defaults: &slow {decay: 1, epsilon: 0.9}
            agents:
              - &first {use: q-learning, name: base, with: &base {epsilon: 0.1, decay: 0.9}}
              - {use: q-learning, name: bolder, with: {epsilon: 0.2, <<: *base}}
              - {<<: *first, name: both, with: {<<: [*slow, *base]}}
            """);
        var full = scratch.Play(Head + """
            agents:
              - {use: q-learning, name: base, with: {epsilon: 0.1, decay: 0.9}}
              - {use: q-learning, name: bolder, with: {epsilon: 0.2, decay: 0.9}}
              - {use: q-learning, name: both, with: {epsilon: 0.9, decay: 1}}
            """);
        Assert.That(merged.Expect(0).Error, Does.Contain("6 runs to play"));
        Assert.That(full.Expect(0).Error, Does.Contain("0 runs to play"));
    }

    [TestCase("agents: [{use: sarsa, with: {<<: 3}}]", "line 2: << must be followed by a map")]
    [TestCase("unused: &a {decay: 1}\nagents: [sarsa]", "line 2: unknown key \"unused\"")]
    [TestCase("base: &a {decay: 1}\nagents: [{use: sarsa, wth: *a}]", "unknown key \"wth\"")]
    public void A_merge_or_a_template_that_cannot_work_is_refused(string keys, string cause) =>
        Assert.That(scratch.Play($"environments: [ssp]\n{keys}").Expect(2).Error, Does.Contain(cause));
}

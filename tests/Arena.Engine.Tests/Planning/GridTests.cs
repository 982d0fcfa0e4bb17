using System.Text.Json;
using Arena.Hosting;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Engine.Tests;

public sealed class GridTests
{
    [Test]
    public void Each_combination_is_an_entrant_named_by_its_checked_values()
    {
        var roster = RosterOf("""
            environments: [{use: chain, name: c, grid: {Length: [3, 4]}, with: {slip: 0}, instances: 2}]
            agents: [{use: q-learning, grid: {epsilon: [0.010, 1e-1], decay: [0.9, 1]}}, q-learning]
            """);
        Assert.That(
            roster.Environments.Select(environment => environment.Name),
            Is.EqualTo(["c (length=3)-1", "c (length=3)-2", "c (length=4)-1", "c (length=4)-2"]));
        Assert.That(roster.Environments[3].Record.Options, Does.ContainKey("slip").WithValue("0"));
        Assert.That(roster.Agents.Select(agent => agent.Name), Is.EqualTo([
            "q-learning (epsilon=0.01 decay=0.9)", "q-learning (epsilon=0.01 decay=1)",
            "q-learning (epsilon=0.1 decay=0.9)", "q-learning (epsilon=0.1 decay=1)", "q-learning"]));
        Assert.That(roster.Agents[2].Record.Options, Does.ContainKey("epsilon").WithValue("0.1"));
        Assert.That(roster.Agents[2].Record.Grid!.Entry, Is.EqualTo("q-learning"));
    }

    [TestCase("{use: sarsa, grid: {epsilon: [0.1,\n  2]}}", "line 3: the option \"epsilon\" of \"sarsa\" is \"2\"")]
    [TestCase("{use: sarsa, grid: {epsilom: [0, 1]}}", "Did you mean")]
    [TestCase("{use: sarsa, with: {epsilon: 0}, grid: {epsilon: [1]}}", "in both with and grid")]
    [TestCase("{use: sarsa, with: {epsilon: 0}, grid: {Epsilon: [0.5, 1]}}", "given twice")]
    [TestCase("{use: sarsa, grid: {epsilon: [0], epsilon: [1]}}", "twice")]
    [TestCase("{use: sarsa, grid: {epsilon: []}}", "no values for \"epsilon\"")]
    [TestCase("{use: sarsa, grid: {}}", "the grid is empty")]
    [TestCase("{use: sarsa, grid: [1, 2]}", "must be a map")]
    [TestCase("{use: sarsa, grid: {epsilon: [1, 1.0]}}", "repeats the value 1.0")]
    [TestCase("{use: eb-ssp, grid: {rule: [paper, Paper]}}", "two values mean the same")]
    [TestCase("{use: sarsa, grid: {a: &v [1, 2, 3, 4, 5, 6, 7], b: *v, c: *v}}", "7 x 7 x 7 settings")]
    [TestCase("{use: sarsa, grid: {decay: [0, 1]}}, {use: sarsa, grid: {decay: [0.5]}}", "already taken")]
    [TestCase("{use: optimal, grid: {a: [1, 2]}}", "It takes none")]
    public void A_wrong_grid_names_its_place_and_cause_once(string agents, string cause)
    {
        var fault = Assert.Throws<InputException>(() => RosterOf($"environments: [chain]\nagents: [{agents}]"));
        Assert.That(fault.Message, Does.StartWith("t.yaml, line").And.Contain(cause).And.Not.Contain("\n"));
    }

    [Test]
    public void A_new_value_replays_nothing_and_a_list_of_agents_may_name_an_entry_or_a_setting()
    {
        using var scratch = new Scratch();
        Command Play(string values) => scratch.Play($$"""
            runs: 3
            episodes: 10
            environments:
              - {use: chain, with: {length: 3}, agents: [sarsa]}
              - {use: ssp, agents: [random, sarsa (epsilon=0.5)]}
            agents: [{use: sarsa, grid: {epsilon: [{{values}}]} }, random]
            """).Expect(0);
        static IEnumerable<string> Listed(Command played, string list) =>
            played.Json.GetProperty(list).EnumerateArray().Select(item => JsonSerializer.Serialize(item));

        var before = Play("0.1, 0.5");
        var after = Play("0.3, 0.50, 0.1");

        // A run that was played again would have taken another time.
        Assert.That(Listed(before, "timings").ToList(), Has.Count.EqualTo(4).And.SubsetOf(Listed(after, "timings")));
        Assert.That(Listed(after, "timings").Count(), Is.EqualTo(5));
        Assert.That(
            Listed(after, "settings").First(),
            Is.EqualTo("""{"role":"agent","name":"sarsa (epsilon=0.3)","entry":"sarsa","grid":{"epsilon":0.3}}"""));
    }

    private static Roster RosterOf(string yaml) =>
        Roster.Of(TournamentFile.Parse(yaml, "t.yaml", "."), PluginCatalog.Discover([]), new Warnings());
}

namespace Arena.Models.Tests.Files;

[SetCulture("de-DE")]
internal sealed class WriterTests
{
    [TestCase("a, \"b\"", "a, \"b\"")]
    [TestCase("goal", "1")]
    [TestCase("other", "1")]
    [TestCase("two\nlines", "1")]
    public void An_SSP_keeps_its_start_distribution_whatever_its_states_are_called(string name, string read)
    {
        var model = new SspModelBuilder()
            .AddState().AddAction().AddOutcome(1, 1 / 3.0, 1.234).AddOutcome(SspModelBuilder.Goal, 2 / 3.0, 7)
            .AddState().AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1e-7)
            .Build([(0, 0.25), (1, 0.75)], new() { State = state => state == 0 ? name : "other" });
        var copy = RoundTrip(model, "model.csv");
        Assert.That(copy.Labels.State(0), Is.EqualTo(read));
        Assert.That(copy.Start, Is.EqualTo(model.Start));
        Assert.That(copy.Problem.Costs, Is.EqualTo(model.Problem.Costs));
        Assert.That(copy.Successors.ToArray(), Is.EqualTo(model.Successors.ToArray()));
    }

    [Test]
    public void An_SSP_that_never_reaches_its_goal_can_be_written()
    {
        var trap = new SspModelBuilder().AddState().AddAction().AddOutcome(0, 1, 1).Build();
        Assert.That(Solver.Solve(RoundTrip(trap, "trap.csv")).StartValue, Is.EqualTo(double.PositiveInfinity));
    }

    [TestCase(3, "dense.yaml")]
    [TestCase(1000, "sparse.json")]
    public void A_positive_system_keeps_its_matrices(int n, string name)
    {
        var ones = Enumerable.Repeat(1.0, n).ToArray();
        var model = new PositiveModel(
            new(SparseMatrix.Identity(n), Enumerable.Repeat(1, n), ones, ones),
            new(n, n, Enumerable.Range(0, n).Select(i => (i, (i + 1) % n, 1 / (i + 2.0)))),
            new(n, n, Enumerable.Range(0, n).Select(i => (i, (i + 1) % n, -1e-5))),
            ones);
        var copy = RoundTrip(model, name);
        Assert.That(copy.A.Entries, Is.EqualTo(model.A.Entries));
        Assert.That(copy.B.Entries, Is.EqualTo(model.B.Entries));
        Assert.That(copy.Problem.FirstInput, Is.EqualTo(model.Problem.FirstInput));
    }

    private static T RoundTrip<T>(T model, string name)
        where T : Model
    {
        using var scratch = new Scratch();
        ModelFiles.Write(model, scratch.PathOf(name));
        return (T)new ModelFiles().Read(scratch.PathOf(name), new());
    }
}

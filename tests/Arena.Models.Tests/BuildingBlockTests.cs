namespace Arena.Models.Tests;

/// <summary>The public parts from which plugins make and solve models.</summary>
public sealed class BuildingBlockTests
{
    /// <summary>Block 0 has two inputs, and a limit of x_0 + x_1 / 2. Block 1 has one, and a limit of x_1.</summary>
    private static readonly PositiveProblem Coupled =
        new(SparseMatrix.FromRows([1, 0.5], [0, 1]), [2, 1], [1, 1], [0, 0, 0]);

    [TestCase(-2, -6, 3, 2, 0, 3)]
    [TestCase(-2, -2, -1, 1, 1, 0)]
    [TestCase(0, 4, 1, 0, 0, 0)]
    public void The_greedy_backup_takes_the_least_q_and_on_a_tie_the_lowest_choice(
        double first, double second, double third, int choice0, int choice1, double lead)
    {
        var gain = new int[2];
        var p = new double[2];
        Assert.That(new PositiveBackup(Coupled).Greedy([10, 20, first, second, third], gain, p), Is.EqualTo(lead));
        Assert.That(gain, Is.EqualTo(new[] { choice0, choice1 }));

        var least = new double[2];
        Coupled.ChooseGain([first, second, third], gain, least);
        Assert.That(gain, Is.EqualTo(new[] { choice0, choice1 }));
        Assert.That(p, Is.EqualTo(new[] { 10 + least[0], 20 + (least[0] / 2) + least[1] }));
    }

    [Test]
    public void Following_a_gain_pays_for_its_bad_choices()
    {
        var p = new double[2];
        new PositiveBackup(Coupled).Follow([10, 20, -2, -6, 3], [1, 1], p);
        Assert.That(p, Is.EqualTo(new[] { 8.0, 22 }));
    }

    [Test]
    public void The_positive_form_makes_the_first_cheapest_action_no_input()
    {
        var form = new PositiveForm(new([4, 1]) { Costs = [5, 2, 2, 3, 7] });
        Assert.That(form.Problem.StateCosts, Is.EqualTo(new[] { 2.0, 7 }));
        Assert.That(form.Problem.InputCosts, Is.EqualTo(new[] { 3.0, 0, 1 }));
        Assert.That(Enumerable.Range(0, 4).Select(choice => form.Action(0, choice)), Is.EqualTo(new[] { 1, 0, 2, 3 }));
        Assert.That(() => form.Action(1, 1), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => new PositiveForm(new([2])), Throws.ArgumentException);
    }

    [Test]
    public void The_equation_refuses_vectors_of_the_wrong_length()
    {
        var equation = new PositiveEquation(new(Coupled, new(2, 2, []), new(2, 3, []), [1, 1]));
        Assert.That(() => equation.Q(new double[3]), Throws.InstanceOf<ArgumentException>());
        Assert.That(() => equation.P(new double[2]), Throws.InstanceOf<ArgumentException>());
        Assert.That(() => equation.P(new double[5], new int[1]), Throws.InstanceOf<ArgumentException>());
    }

    [Test]
    public void A_map_and_a_list_of_links_give_their_models()
    {
        var network = NetworkModel.FromLinks("net", ["a", "b"], [("a", "b", 3, 0.25)], new(), new Warnings());
        Assert.That(Solver.Solve(network).StartValue, Is.EqualTo(3 / 0.75).Within(1e-12));
        Assert.That(Solver.Solve(RacetrackModel.FromMap(["SG"])).StartValue, Is.EqualTo(1 / 0.9).Within(1e-12));
    }

    [TestCase("S.G ..")]
    [TestCase("S?G")]
    [TestCase("S..")]
    public void A_bad_map_is_refused(string map) =>
        Assert.That(() => RacetrackModel.FromMap(map.Split(' ')), Throws.ArgumentException);

    [TestCase("c", 1, 0)]
    [TestCase("b", -1, 0)]
    [TestCase("b", 1, double.NaN)]
    public void A_bad_link_is_refused(string to, double cost, double failure) =>
        Assert.That(
            () => NetworkModel.FromLinks("net", ["a", "b"], [("a", to, cost, failure)], new(), new Warnings()),
            Throws.ArgumentException.With.Message.Contains($"(a, {to},"));
}

using static Arena.Models.Tests.Ppddl.Planning;

namespace Arena.Models.Tests.Ppddl;

public sealed class MeaningTests
{
    private const string Finish = "(:action finish :precondition (and (p) (q)) :effect (g))";

    [TestCase("triangle-tireworld-p01.pddl", 6.25)]
    [TestCase("blocksworld-p01.pddl", 15.944444)]
    [TestCase("elevators-p01.pddl", 13)]
    public void A_competition_problem_has_its_known_value(string file, double value) =>
        Assert.That(Value(ReadFile(Needs.Shared("public", file))), Is.EqualTo(value).Within(1e-6));

    [TestCase("(probabilistic 1/4 (g))", 4)]
    [TestCase("(probabilistic .5 (probabilistic 0.5 g) 0 (p))", 4)]
    [TestCase("(and (g) (not (g)))", 1)]
    [TestCase("(and (g) (probabilistic 0.5 (not (g))))", 1)]
    [TestCase("(and (p) (when (p) (q)) (when (q) (g)))", 3)]
    [TestCase("(and (probabilistic 0.5 (g)) (probabilistic 0.5 (g)))", 4.0 / 3)]
    [TestCase("(forall (?x) (probabilistic 0.5 (g)))", 1 / (1 - (1.0 / (1 << 20))))]
    [TestCase("(probabilistic 0.5 (and (g) (decrease reward 3)) 0.5 (decrease (reward) 1))", 4)]
    [TestCase("(and (p) (increase (total-cost) 2) (when (p) (and (g) (increase (total-cost) 5))))", 9)]
    [TestCase("(and (decrease (reward) 3) (increase (reward) 1) (probabilistic 0.5 (g)))", 4)]
    [TestCase("(and (g) (increase (reward) -7))", 7)]
    public void An_effect_means_what_the_language_says(string effect, double value) =>
        Assert.That(Value(Read(With($"(:action a :effect {effect})"))), Is.EqualTo(value).Within(1e-9));

    [Test]
    public void Types_quantifiers_functions_and_free_actions_work_in_any_letter_case()
    {
        Assert.That(Value(Read(Domain + Round)), Is.EqualTo(8).Within(1e-9));
        Assert.That(Value(Read(Domain.ToUpperInvariant() + Round)), Is.EqualTo(8).Within(1e-9));
    }

    [Test]
    public void The_domain_may_stand_beside_the_problem_or_be_named()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("p.pddl", Round);
        var named = new ModelRequest { DomainFile = scratch.Write("post.pddl", Domain) };
        Assert.That(() => ReadFile(path), Throws.TypeOf<InputException>().With.Message.Contains("--domain"));
        Assert.That(Value(ReadFile(path, named)), Is.EqualTo(8).Within(1e-9));
        scratch.Write("domain.pddl", Domain);
        Assert.That(Value(ReadFile(path)), Is.EqualTo(8).Within(1e-9));
    }

    [Test]
    public void A_start_may_be_random_and_may_be_the_goal()
    {
        var model = Read(With("(:action a :effect (and (p) (when (p) (g))))", "(probabilistic 0.5 (p) 0.2 (g))"));
        Assert.That(Value(model), Is.EqualTo(0.5 + (0.3 * 2)).Within(1e-9));
    }

    [Test]
    public void A_dead_end_has_infinite_value_unless_one_can_give_up()
    {
        var gamble = "(:action a :precondition (p) :effect (probabilistic 0.5 (q) 0.5 (not (p))))";
        var model = Read(With(gamble + Finish, "(p)"));
        Assert.That(Value(model), Is.EqualTo(double.PositiveInfinity));
        Assert.That(Value(model.WithGiveUp(10)), Is.EqualTo(1 + 0.5 + 5).Within(1e-9));
    }

    [Test]
    public void A_reward_for_the_goal_shifts_the_endings_with_a_note()
    {
        var warnings = new Warnings();
        var text = With("(:action a :effect (and (g) (decrease (reward) 2) (increase (reward) 50)))");
        var model = Read(text.Replace("(:goal ", "(:goal-reward 9) (:goal "), warnings: warnings);
        Assert.That(Value(model), Is.EqualTo(2).Within(1e-9));
        Assert.That(warnings, Has.Count.EqualTo(1).And.All.Contains("59 is added"));
    }

    [Test]
    public void Giving_up_is_not_chosen_over_a_route_with_a_net_gain()
    {
        var model = ReadFile(Repository.Case("give-up.pddl")).WithGiveUp(30);
        Assert.That(Value(model), Is.EqualTo(50).Within(1e-9));
        Assert.That(model.Labels.Action(0, 1), Is.EqualTo("slow1"));
        Assert.That(model.Problem.Costs.Take(3), Is.EqualTo([300.0, 50, 130]));
        Assert.That(model.GiveUpCost, Is.EqualTo(130));
    }

    /// <summary>Giving up costs 30, and the value is the least net cost plus the shift.</summary>
    [TestCase("(decrease (reward) 50)", "100", -50 + 100)]
    [TestCase("(decrease (reward) 150)", "(* 2 50)", 30 + 100)]
    [TestCase("(decrease (reward) 150) (increase (reward) 100)", "0", 30)]
    [TestCase("(decrease (reward) 50) (increase (reward) 60)", "40", -50 + 100)]
    [TestCase("(decrease (reward) 5)", "-10", 15)]
    [TestCase("(decrease (reward) 25)", "-10", 30)]
    [TestCase("(increase (total-cost) 50)", "100", 30)]
    [TestCase("", "100", 1)]
    public void Giving_up_forgoes_the_goal_reward(string effects, string reward, double value)
    {
        var text = With($"(:action a :effect (and (g) {effects}))")
            .Replace("(:goal ", $"(:goal-reward {reward}) (:goal ");
        Assert.That(Value(Read(text).WithGiveUp(30)), Is.EqualTo(value).Within(1e-9));
    }

    [Test]
    public void A_table_of_features_keeps_the_shift_of_the_endings()
    {
        var model = ReadFile(Repository.Case("give-up.pddl"));
        Assert.That(model.Relabelled(new()).WithGiveUp(30).GiveUpCost, Is.EqualTo(130));
    }

    [Test]
    public void Names_show_the_atoms_that_can_change_and_the_objects_of_an_action()
    {
        var model = Read(Domain + Round);
        Assert.That(model.Labels.State(0), Is.EqualTo("(at red depot)"));
        Assert.That(model.Labels.Action(0, 0), Is.EqualTo("ride red depot hill"));
    }

    [Test]
    public void A_stray_number_between_sections_is_ignored_with_a_note()
    {
        var warnings = new Warnings();
        Assert.That(Value(Read(With("(:action a :effect (g))07"), warnings: warnings)), Is.EqualTo(1).Within(1e-9));
        Assert.That(warnings, Has.One.Contains("line 2: the stray number '07'"));
    }

    [Test]
    public void Equal_outcomes_are_merged()
    {
        var model = Read(With("(:action a :effect (probabilistic 0.3 (p) 0.2 (not (q))))", "(p)"));
        Assert.That(model.Probabilities.ToArray(), Is.EqualTo([1.0]).Within(1e-12));
    }
}

using static Arena.Models.Tests.Ppddl.Planning;

namespace Arena.Models.Tests.Ppddl;

public sealed class GroundingTests
{
    /// <summary>Trying all tuples of 100 objects for five variables would pass the limit on steps.</summary>
    [TestCase("(?x ?a ?b ?c ?d)", "(and (next ?x ?a ?b ?c ?d) (at ?x))", "(and (not (at ?x)) (at ?d))")]
    [TestCase("(?x ?d)", "(and (at ?x) (exists (?a ?b ?c) (next ?x ?a ?b ?c ?d)))", "(and (not (at ?x)) (at ?d))")]
    [TestCase("(?x)", "(at ?x)", "(and (not (at ?x)) (forall (?a ?b ?c ?d) (when (next ?x ?a ?b ?c ?d) (at ?d))))")]
    [TestCase(
        "(?x ?y)",
        "(and (at ?x) (forall (?a ?b ?c ?d) (imply (next ?x ?a ?b ?c ?d) (= ?d ?y))))",
        "(and (not (at ?x)) (at ?y))")]
    public void Facts_that_never_change_choose_the_objects(string parameters, string precondition, string effect)
    {
        var objects = string.Join(' ', Enumerable.Range(0, 101).Select(cell => $"c{cell}"));
        var facts = Enumerable.Range(0, 97).Select(x => $"(next c{x} c{x + 1} c{x + 2} c{x + 3} c{x + 4})");
        var model = Read($"""
            (define (domain d) (:predicates (at ?x) (next ?x ?a ?b ?c ?d))
              (:action hop :parameters {parameters} :precondition {precondition} :effect {effect}))
            (define (problem p) (:domain d) (:objects {objects})
              (:init (at c0) {string.Concat(facts)}) (:goal (at c100)))
            """);
        Assert.That((model.Problem.PairCount, Value(model)), Is.EqualTo((25, 25.0)));
    }

    [Test]
    public void A_greater_reward_at_the_goal_makes_an_action_better_by_that_much()
    {
        var solution = Solver.Solve(Read(With("""
            (:action poor :effect (and (g) (decrease (reward) 10) (increase (reward) 9)))
            (:action rich :effect (and (g) (decrease (reward) 10) (increase (reward) 100)))
            """)));
        Assert.That(solution.Q, Is.EqualTo([101, 10]));
    }

    [Test]
    public void Probabilities_that_were_rounded_up_are_renormalised()
    {
        var warnings = new Warnings();
        var model = Read(With("(:action x :effect (probabilistic 0.33334 (g) 0.66668 (p)))"), warnings: warnings);
        Assert.That(Value(model), Is.EqualTo(3).Within(1e-9));
        Assert.That(warnings, Has.One.Contains("renormalised"));
    }

    [Test]
    public void One_of_several_problems_is_chosen_by_name()
    {
        var text = With("(:action x :precondition (p) :effect (g))")
            + "(define (problem Easy) (:domain d) (:init (p)) (:goal (g)))";
        Assert.That(Value(Read(text, new() { Problem = "EASY" })), Is.EqualTo(1));
        Assert.That(() => Read(text), Throws.Exception.Message.Contains("Choose with --problem one of: i, easy"));
        Assert.That(() => Read(text, new() { Problem = "x" }), Throws.Exception.Message.Contains("no problem \"x\""));
    }
}

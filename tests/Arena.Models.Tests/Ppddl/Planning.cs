using Arena.Formats.Ppddl;

namespace Arena.Models.Tests.Ppddl;

/// <summary>Small planning problems, and the ways to read them.</summary>
internal static class Planning
{
    public const string Domain = """
        (define (domain post)
          (:requirements :adl :probabilistic-effects :rewards)
          (:types van bike - vehicle vehicle town)
          (:constants depot - town)
          (:predicates (at ?v - vehicle ?t - town) (road ?a ?b - town) (served ?t - town))
          (:functions (length ?a ?b - town) - number)
          (:action ride
            :parameters (?v - (either van bike) ?a ?b - town)
            :precondition (and (at ?v ?a) (or (road ?a ?b) (road ?b ?a)) (not (= ?a ?b)))
            :effect (and (decrease (reward) (* 2 (length ?a ?b)))
                         (probabilistic 3/4 (and (not (at ?v ?a)) (at ?v ?b)))))
          (:action serve ; free
            :effect (forall (?t - town) (when (exists (?v - vehicle) (at ?v ?t)) (served ?t)))))

        """;

    /// <summary>One ride costs 6 and takes 4/3 tries, so the value is 8.</summary>
    public const string Round = """
        (define (problem round) (:domain post)
          (:objects red - van hill - town)
          (:init (at red depot) (road hill depot) (= (length depot hill) 3) (= (length hill depot) 3))
          (:goal (forall (?t - town) (imply (not (= ?t depot)) (served ?t))))
          (:metric maximize (reward)))
        """;

    /// <summary>A problem whose actions stand on line 2, with the goal (g).</summary>
    public static string With(string actions, string init = "") => $"""
        (define (domain d) (:predicates (p) (q) (g) (r ?x)) (:functions (f))
        {actions})
        (define (problem i) (:domain d) (:objects a b c d e f g h i j k l m n o p q r s t) (:init {init}) (:goal (g)))
        """;

    public static SspModel ReadFile(string path, ModelRequest? request = null, Warnings? warnings = null) =>
        (SspModel)new PpddlFormat(warnings ?? [], new Progress<string>()).Read(path, request ?? new());

    public static SspModel Read(string text, ModelRequest? request = null, Warnings? warnings = null)
    {
        using var scratch = new Scratch();
        return ReadFile(scratch.Write("p.pddl", text), request, warnings);
    }

    public static double Value(SspModel model) => Solver.Solve(model).StartValue;
}

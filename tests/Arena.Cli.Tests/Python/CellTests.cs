namespace Arena.Cli.Tests;

public sealed class CellTests
{
    [Test]
    public void An_id_of_Gymnasiums_that_is_registered_again_plays_as_it_is_registered()
    {
        Needs.Gymnasium("cloudpickle");
        using var scratch = new Scratch();
        var printed = scratch.RunPython("""
            import arena, gymnasium
            gymnasium.register("FrozenLake-v1", entry_point="gymnasium.envs.toy_text.frozen_lake:FrozenLakeEnv",
                               kwargs={"is_slippery": False}, max_episode_steps=9)
            env = arena.environment("gymnasium", id="FrozenLake-v1")
            env.reset()
            ended = [env.step(action)[2] for action in (1, 1, 2, 1, 2, 2)]
            print(env.problem.step_limit, ended.index(True), env.regret)
            """);
        Assert.That(printed.Expect(0).Output.Trim(), Is.EqualTo("9 5 0.0"));
    }
}

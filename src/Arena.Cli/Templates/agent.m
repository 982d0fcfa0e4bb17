% Q-learning that explores at random. It speaks Arena's protocol, and needs Octave 7 or later.
% Arena counts states and actions from 0, and Octave from 1. Print anything else with fprintf(stderr, ...).

puts('{"kinds": ["tabular"], "options": ["epsilon"], "ranges": {"epsilon": "0.001:0.5:log"}}');
puts("\n");
fflush(stdout);
while true
  % fgetl would wait for the start of the next line. input fails when Arena has ended.
  try
    told = jsondecode(input("", "s"));
  catch
    break;
  end
  switch told.type
    case "run"
      rand("twister", told.seed);
      epsilon = 0.02;
      if isfield(told.options, "epsilon")
        epsilon = str2double(told.options.epsilon);
      end
      q = arrayfun(@(count) zeros(1, count), told.actions, "UniformOutput", false);
      visits = q;
      continue;
    case "end"
      puts("{\"done\": true}\n");
      fflush(stdout);
      continue;
    case "step"
      target = told.cost;
      if !told.terminated
        target += min(q{told.state + 1});
      end
      visits{state}(action) += 1;
      q{state}(action) += (target - q{state}(action)) / visits{state}(action);
      if told.terminated || told.truncated
        continue;
      end
  end
  state = told.state + 1;
  [~, action] = min(q{state});
  if rand() < epsilon
    action = randi(numel(q{state}));
  end
  printf("{\"action\": %d}\n", action - 1);
  fflush(stdout);
end

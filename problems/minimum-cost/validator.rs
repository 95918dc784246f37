fn main() -> std::process::ExitCode {
    // Reading checks every bound, and the closing `0 0 0`.
    judge_kit::validate(|input| minimum_cost_tools::answer_each(input, |_| 0))
}

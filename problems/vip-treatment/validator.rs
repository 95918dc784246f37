fn main() -> std::process::ExitCode {
    // Reading checks every bound and promise.
    judge_kit::validate(|input| vip_treatment_tools::answer_each(input, |_| 0))
}

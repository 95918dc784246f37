fn main() -> std::process::ExitCode {
    judge_kit::validate(food_festival_tools::Festival::read)
}

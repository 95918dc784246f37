fn main() -> std::process::ExitCode {
    judge_kit::validate(acm_computer_factory_tools::Machine::read_all)
}

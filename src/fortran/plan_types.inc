  ! The types of plans, and the C functions that take them.

  public :: simdvoigt_line_sum_at_points, simdvoigt_line_sum_in_bins, simdvoigt_line_sum_free, &
            simdvoigt_line_sum_size, simdvoigt_line_sum_add, simdvoigt_line_sum_add_jvp, &
            simdvoigt_line_sum_vjp, simdvoigt_column_of, simdvoigt_each_layer

  !> A plan for sums on one grid. Like a unit number, the variable only names the plan: its copies
  !> name the same one, which lives until simdvoigt_line_sum_free is given any of them.
  type, public :: simdvoigt_line_sum
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  ! The forms of a column.
  integer, parameter :: no_column = 0, one_number = 1, for_each_line = 2, for_each_layer = 3, &
                        for_both = 4, no_array = 5, misplaced = 6
  ! That of a column whose layers lie as the spectra's do.
  integer, parameter :: order_of_spectra = -huge(0)
  ! The types of a column in simdvoigt.h, and the fields in the order of their tags there.
  integer(c_int), parameter :: c_number = 1, c_doubles = 2, c_floats = 3
  character(*), parameter :: field_names(11) = [character(15) :: &
                             'center', 'strength', 'doppler_hwhm', 'lorentz_hwhm', 'mixing', &
                             'gamma2', 'delta2', 'narrowing', 'narrowing_shift', 'cutoff', &
                             'threshold']

  !> One field of all the lines in all the layers. It points to the host's array, as a pointer does.
  type, public :: simdvoigt_column
    private
    integer :: form = no_column, order = order_of_spectra
    integer(c_int) :: data_type = c_number
    real(c_double) :: number = 0
    type(c_ptr) :: first = c_null_ptr
    integer(c_size_t) :: extents(2) = 1
    integer(c_intptr_t) :: byte_strides(2) = 0
  end type

  type(simdvoigt_column), parameter :: absent = simdvoigt_column()

  !> Lines by their fields. The first four are required.
  type, public :: simdvoigt_line_table
    type(simdvoigt_column) :: center = absent, strength = absent, doppler_hwhm = absent, &
                              lorentz_hwhm = absent, mixing = absent, gamma2 = absent, &
                              delta2 = absent, narrowing = absent, narrowing_shift = absent, &
                              cutoff = absent, threshold = absent
  end type

  !> A step in each field of a table's lines. A field without one does not move.
  type, public :: simdvoigt_line_steps
    type(simdvoigt_column) :: center = absent, strength = absent, doppler_hwhm = absent, &
                              lorentz_hwhm = absent, mixing = absent
  end type

  ! An array's dummy argument is a pointer, so the compiler refuses an expression, which would lie
  ! in a temporary, and an array that is no target. gfortran refuses a vector subscript only
  ! because that dummy is also asynchronous.

  !> A column of real64 or real32: one number, an array with a number for each line, or one of
  !> rank 2. That has its layers where the spectra have theirs, unless `order` is given.
  interface simdvoigt_column_of
    module procedure number_real64, number_real32, each_line_real64, each_line_real32, &
      both_real64, both_real32
  end interface

  !> A column with a number for each layer, which holds for every line.
  interface simdvoigt_each_layer
    module procedure each_layer_real64, each_layer_real32
  end interface

  !> (plan, lines, spectrum) or (plan, lines, order, spectra): adds the sum of the lines.
  interface simdvoigt_line_sum_add
    module procedure plan_add, plan_add_by_layer
  end interface

  !> (plan, lines, steps, spectrum) or (plan, lines, steps, order, spectra): adds the change of that
  !> sum, to first order.
  interface simdvoigt_line_sum_add_jvp
    module procedure plan_add_jvp, plan_add_jvp_by_layer
  end interface

  !> (plan, lines, weights, d_center=...) or (plan, lines, order, weights, d_center=...): writes the
  !> gradient of sum(weights*spectra) in each field that is named.
  interface simdvoigt_line_sum_vjp
    module procedure plan_vjp, plan_vjp_by_layer
  end interface

  type, bind(c) :: c_column
    integer(c_int) :: field, data_type
    type(c_ptr) :: first
    integer(c_intptr_t) :: line_stride, layer_stride
    real(c_double) :: number
  end type

  type, bind(c) :: c_gradient
    integer(c_int) :: field
    type(c_ptr) :: first
  end type

  ! A call on a plan while its arguments are checked. `flaw` tells of the first that is wrong.
  type :: plan_call
    character(16) :: routine
    character(message_length) :: flaw = ''
    integer :: order
    integer(c_size_t) :: layers, lines = 1
    character(24) :: counted = '' ! The column that gave the number of lines.
    integer(c_size_t) :: column_count = 0, step_count = 0
    type(c_column) :: columns(size(field_names)), steps(size(field_names))
  end type

  interface
    integer(c_int) function c_line_sum_at_points(grid, n, options, plan) &
      bind(c, name='simdvoigt_line_sum_at_points')
      import :: c_double, c_int, c_ptr, c_size_t, simdvoigt_sum_options
      real(c_double), intent(in) :: grid(*)
      integer(c_size_t), value :: n
      type(simdvoigt_sum_options), intent(in) :: options
      type(c_ptr), intent(inout) :: plan
    end function

    integer(c_int) function c_line_sum_in_bins(edges, n, options, plan) &
      bind(c, name='simdvoigt_line_sum_in_bins')
      import :: c_double, c_int, c_ptr, c_size_t, simdvoigt_sum_options
      real(c_double), intent(in) :: edges(*)
      integer(c_size_t), value :: n
      type(simdvoigt_sum_options), intent(in) :: options
      type(c_ptr), intent(inout) :: plan
    end function

    subroutine c_line_sum_free(plan) bind(c, name='simdvoigt_line_sum_free')
      import :: c_ptr
      type(c_ptr), value :: plan
    end subroutine

    integer(c_int) function c_line_sum_size(plan, out) bind(c, name='simdvoigt_line_sum_size')
      import :: c_int, c_ptr, c_size_t
      type(c_ptr), value :: plan
      integer(c_size_t), intent(inout) :: out
    end function

    integer(c_int) function c_line_sum_add(plan, columns, column_count, lines, layers, order, &
                                           spectra) bind(c, name='simdvoigt_line_sum_add')
      import :: c_column, c_double, c_int, c_ptr, c_size_t
      type(c_ptr), value :: plan
      type(c_column), intent(in) :: columns(*)
      integer(c_size_t), value :: column_count, lines, layers
      integer(c_int), value :: order
      real(c_double), intent(inout) :: spectra(*)
    end function

    integer(c_int) function c_line_sum_add_jvp(plan, columns, column_count, lines, layers, steps, &
                                               step_count, order, spectra) &
      bind(c, name='simdvoigt_line_sum_add_jvp')
      import :: c_column, c_double, c_int, c_ptr, c_size_t
      type(c_ptr), value :: plan
      type(c_column), intent(in) :: columns(*), steps(*)
      integer(c_size_t), value :: column_count, lines, layers, step_count
      integer(c_int), value :: order
      real(c_double), intent(inout) :: spectra(*)
    end function

    ! With intent(in), gfortran would take what the gradients point to for unchanged.
    integer(c_int) function c_line_sum_vjp(plan, columns, column_count, lines, layers, weights, &
                                           order, gradients, gradient_count) &
      bind(c, name='simdvoigt_line_sum_vjp')
      import :: c_column, c_double, c_gradient, c_int, c_ptr, c_size_t
      type(c_ptr), value :: plan
      type(c_column), intent(in) :: columns(*)
      integer(c_size_t), value :: column_count, lines, layers, gradient_count
      real(c_double), intent(in) :: weights(*)
      integer(c_int), value :: order
      type(c_gradient) :: gradients(*)
    end function
  end interface
